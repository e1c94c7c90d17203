# Prim's algorithm: the cheapest cable from a place that is reached to one that is not joins the tree.
name: Least spanning tree
stages:
  - mirror: {given: "Cable(a, b, cost)", ensure: "Cable(b, a, cost)"}
  - grow:
      given: Reached(a), Cable(a, b, cost)
      unless: Reached(b)
      by: Reached(b), Branch(a, b, cost)
      priority: cost
multiset: Reached(1), Cable(1, 2, 7), Cable(1, 3, 2), Cable(2, 3, 4), Cable(2, 4, 1), Cable(3, 4, 6), Cable(4, 5, 3)
output: Branch(_, _, _)
