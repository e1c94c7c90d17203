%YAML 1.2
---
Functions: >-
  twice(s) ->
  s ++ s
stages:
- &first
  double: {replace: Word(s, n), x, by: "Word(twice(s), n - 1)", if: 'n > 0 and s != "a: #"'}
- <<: *first
  drop:
    ? replace
    : [[x | r], "Done"]
multiset: [Word("é\t", 2), 2 of {[1, 2]}, [3], 1..3]  # any
...
