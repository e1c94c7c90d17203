# The triangles of a graph, whose edges are given with the lesser end first.
reactions:
  close:
    given: Edge(x, y), Edge(y, z), Edge(x, z)
    ensure: Triangle(x, y, z)
multiset: Edge(1, 2), Edge(2, 3), Edge(1, 3), Edge(3, 4)
output: Triangle(_, _, _)
