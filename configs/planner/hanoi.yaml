# A disc is its size. Each peg has a floor that is larger than any disc.
name: Towers of Hanoi with four discs
actions:
  move(disc, from, to):
    with: [below, target]
    takes: top(from, disc), on(from, disc, below), top(to, target)
    if: disc < target
    gives: top(from, below), top(to, disc), on(to, disc, target)
initial:
  - top(left, 1), top(middle, 99), top(right, 99)
  - on(left, 1, 2), on(left, 2, 3), on(left, 3, 4), on(left, 4, 99)
goal: on(right, 1, 2), on(right, 2, 3), on(right, 3, 4), on(right, 4, 99)
