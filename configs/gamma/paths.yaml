# Example 3.4 of the ACRWL paper. An edge (from, to, cost) that a detour beats takes the detour's cost,
# until each edge has the cost of a shortest path. Try it with --input configs/gamma/roads.csv.
name: Shortest paths
reactions:
  shorten:
    replace: (u, v, c)
    keep: (u, w, d), (w, v, e)
    by: (u, v, d + e)
    if: c > d + e
multiset:
  - (1, 2, 1)
  - (2, 3, 2)
  - (3, 4, 1)
  - (1, 3, 9)
  - (1, 4, 20)
  - (2, 4, 7)
