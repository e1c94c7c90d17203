# Dijkstra's algorithm: of all the roads that leave a settled place, the one that ends nearest is taken.
name: Distances, nearest first
parameters: {start: "Harbour"}
tables: {Road: roads.csv}
reactions:
  settle:
    given: Distance(from, d), Road(from, to, length)
    unless: Distance(to, _)
    by: Distance(to, d + length)
    priority: d + length
multiset: Distance(start, 0)
output: Distance(_, _)
