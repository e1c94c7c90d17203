# Example 3.3 of the ACRWL paper, with its actions written out. --emit prints the paper's program.
name: Three blocks and a hand
actions:
  pickup(x):
    takes: clear(x), table(x), empty
    gives: holding(x)
  unstack(x, y):
    takes: clear(x), on(x, y), empty
    gives: holding(x), clear(y)
  putdown(x):
    takes: holding(x)
    gives: table(x), clear(x), empty
  stack(x, y):
    takes: holding(x), clear(y)
    gives: on(x, y), clear(x), empty
initial: clear(b2), clear(b3), on(b3, b1), table(b2), table(b1), empty
goal: clear(b1), on(b1, b2), on(b2, b3), table(b3), empty
exact: true
