# One step moves everyone who is aboard, and costs more the more they are.
name: A lift for two takes four people to their floors
parameters: {floors: 5, seats: 2}
actions:
  ride(to):
    with: [from]
    types: {to: 1..floors}
    if: to != from
    takes: lift(from)
    gives: lift(to)
    cost: abs(to - from) * (1 + 0.5 * count(aboard(_)))
    also:
      - for: person
        if: aboard(person) and wants(person, to)
        takes: aboard(person), wants(person, to)
  board(person):
    with: [floor]
    needs: lift(floor)
    if: count(aboard(_)) < seats
    takes: waits(person, floor)
    gives: aboard(person)
    cost: 0
initial:
  - lift(1)
  - waits(cook, 1), waits(clerk, 1), waits(guard, 2), waits(nurse, 5)
  - wants(cook, 4), wants(clerk, 5), wants(guard, 4), wants(nurse, 1)
goal: not wants(_, _)
