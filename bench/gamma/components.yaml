# The smallest label spreads along the edges, which the input gives in both directions.
reactions:
  spread:
    replace: Label(v, b)
    keep: Label(u, a), Edge(u, v)
    by: Label(v, a)
    if: a < b
multiset: [Label(1, 1), Label(2, 2), Edge(1, 2), Edge(2, 1)]
