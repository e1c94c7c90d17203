# Any two numbers become their sum. With --schedule maximal, n numbers take log2(n) rounds.
name: Sum
parameters: {n: 100}
reactions:
  add:
    replace: x, y
    by: x + y
multiset: 1..n
