# Which nodes of a directed graph reach which. Give it another with --input Edge=FILE.
name: Transitive closure
reactions:
  base: {given: "Edge(x, y)", ensure: "Path(x, y)"}
  step: {given: "Path(x, y), Edge(y, z)", ensure: "Path(x, z)"}
multiset: Edge(1, 2), Edge(2, 3), Edge(3, 2)
output: Path(_, _)
