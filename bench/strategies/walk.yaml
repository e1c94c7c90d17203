# A token follows a chain of links from its far end. Each step must find one element by its first argument.
name: Walk
parameters: {n: 100}
stages:
  - link: {replace: i, by: "Link(i, i - 1)"}
  - step:
      replace: At(i), Link(i, j)
      by: At(j)
multiset: [1..n, At(n)]
