# Which start up to `limit` takes the most steps to reach 1, halving even numbers and taking odd n to 3n + 1?
name: Longest Collatz run
parameters: {limit: 1000}
functions: |
  steps(n) -> if n == 1 then 0 else 1 + steps(if n % 2 == 0 then n / 2 else 3 * n + 1)
stages:
  - measure: {replace: n, by: "Run(n, steps(n))"}
  - longest:
      replace: Run(n, s)
      keep: Run(m, t)
      if: s < t or (s == t and n > m)
multiset: 1..limit
