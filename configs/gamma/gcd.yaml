# Euclid's algorithm, for any number of positive integers.
name: Greatest common divisor
parameters: {a: 1071, b: 462}
reactions:
  subtract: {replace: x, keep: y, by: x - y, if: x > y}
  merge: {replace: [x, x], by: x}
multiset: [a, b]
