# First n breaks down into ones and zeros, and only then are they added up.
name: Fibonacci
parameters: {n: 15}
stages:
  - split: {replace: x, by: [x - 1, x - 2], if: x > 1}
  - add: {replace: [x, y], by: x + y}
multiset: n
