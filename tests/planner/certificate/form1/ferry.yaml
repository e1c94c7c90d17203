# Counts, types, needs, forbids, a condition, arithmetic, hidden variables and an exact goal.
objects:
  bank: [east-side, 西]
actions:
  row(to):
    with: [from-bank, n]
    types: {to: bank}
    takes: [boat(from-bank), trips(n), 2 of coin]
    needs: [oar]
    forbids: [storm]
    if: to != from-bank and n < 2
    gives: [boat(to), trips(n + 1)]
    cost: n + 1
  wait:
    takes: [storm]
    gives: [3 of coin]
initial: [boat(east-side), trips(-1), 1000000 of coin, oar, storm]
goal: [boat(西), trips(2), 999997 of coin, oar]
exact: true
