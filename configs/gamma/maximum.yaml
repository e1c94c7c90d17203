# Of any two elements the smaller goes. It serves numbers, strings and rows alike: try it with --input.
name: Maximum
reactions:
  dominate:
    replace: x
    keep: y
    if: x <= y
multiset: [31, 4, 159, 26, 53, 58, 97, 93]
