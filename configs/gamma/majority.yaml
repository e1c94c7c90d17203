# Two different votes cancel. If one choice has more than half of the votes, it alone survives.
name: Majority
stages:
  - cancel: {replace: [x, y], if: x != y}
  - announce: {replace: [x, x], by: x}
multiset: [1201 of Tea, 700 of Coffee, 499 of Water]
