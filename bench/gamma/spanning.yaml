# Prim's least spanning tree, grown from node 1. The input gives each edge in both directions.
tables: {Edge: roads.csv}
reactions:
  grow:
    keep: Reached(u)
    replace: Edge(u, v, w)
    unless: Reached(v)
    by: Reached(v), Branch(u, v, w)
    priority: w
multiset: Reached(1)
output: Branch(_, _, _)
