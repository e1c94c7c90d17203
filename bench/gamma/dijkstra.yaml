# The distances from node 1, nearest first.
tables: {Edge: roads.csv}
reactions:
  settle:
    replace: Offer(v, d)
    unless: Distance(v, _)
    by: Distance(v, d)
    priority: d
  spread:
    keep: Distance(u, d)
    replace: Edge(u, v, w)
    by: Offer(v, d + w)
    priority: -1
multiset: Offer(1, 0)
output: Distance(_, _)
