# A number that another divides disappears. What is left are the primes.
name: Primes
parameters: {n: 30}
reactions:
  sieve:
    replace: x, y
    by: y
    if: x % y == 0
multiset: 2..n
