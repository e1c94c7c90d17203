# A sequence is a multiset of (position, value). Two values that are out of order change places.
name: Sort
reactions:
  exchange:
    replace: (i, x), (j, y)
    by: (i, y), (j, x)
    if: i < j and x > y
multiset: [(1, 40), (2, 10), (3, 50), (4, 30), (5, 10), (6, 20)]
