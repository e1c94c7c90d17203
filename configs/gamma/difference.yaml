# Subtraction is neither commutative nor associative. --all lists the six results that this can have.
name: A program whose result depends on the order
reactions:
  subtract: {replace: [x, y], by: x - y}
multiset: [1, 2, 4]
