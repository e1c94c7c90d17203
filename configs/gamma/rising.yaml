# Rise(i, x, n): a rising subsequence of n values ends with x, at position i.
name: Longest rising subsequence
stages:
  - begin: {replace: "(i, x)", by: "Rise(i, x, 1)"}
  - extend:
      replace: Rise(j, y, m)
      keep: Rise(i, x, n)
      by: Rise(j, y, n + 1)
      if: i < j and x < y and m <= n
  - measure: {replace: "Rise(_, _, n)", by: Length(n)}
    compare: {replace: Length(m), keep: Length(n), if: m <= n}
multiset: [(1, 3), (2, 10), (3, 2), (4, 4), (5, 20), (6, 6), (7, 1), (8, 9), (9, 8), (10, 12)]
