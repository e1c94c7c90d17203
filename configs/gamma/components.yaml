# Each node starts with its own number as its label, and the smaller label spreads along each edge.
# In the end two nodes have the same label just when they are connected.
name: Connected components
stages:
  - label: {replace: v, by: "Label(v, v)"}
  - forward:
      replace: Label(v, b)
      keep: Label(u, a), Edge(u, v)
      by: Label(v, a)
      if: a < b
    backward:
      replace: Label(u, a)
      keep: Label(v, b), Edge(u, v)
      by: Label(u, b)
      if: b < a
multiset: [1..7, Edge(4, 1), Edge(4, 6), Edge(2, 7), Edge(5, 7)]
output: Label(_, _)
