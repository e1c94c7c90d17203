# A disc is its size. Try --set discs=8.
name: Towers of Hanoi
parameters: {discs: 4}
objects:
  peg: [left, middle, right]
actions:
  move(disc, from, to):
    types: {to: peg}
    takes: on(disc, from)
    if: from != to, not some(smaller in 1..disc - 1, on(smaller, from) or on(smaller, to))
    gives: on(disc, to)
initial: on(1..discs, left)
goal: on(1..discs, right)
