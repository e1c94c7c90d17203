# The pairs that are equally far below a common ancestor. Parent(x, p) says that p is a parent of x.
reactions:
  siblings: {given: "Parent(x, p), Parent(y, p)", if: x != y, ensure: "Same(x, y)"}
  cousins: {given: "Parent(x, p), Same(p, q), Parent(y, q)", ensure: "Same(x, y)"}
multiset: Parent(2, 1), Parent(3, 1), Parent(4, 2), Parent(5, 3)
output: Same(_, _)
