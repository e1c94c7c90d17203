# The number has no bound, so it is a variable of the search, and not a fact for each value.
name: Reach 2024 from 1 by doubling, tripling and taking one away
actions:
  double:
    with: [n]
    takes: register(n)
    gives: register(2 * n)
  triple:
    with: [n]
    takes: register(n)
    gives: register(3 * n)
  decrement:
    with: [n]
    takes: register(n)
    gives: register(n - 1)
initial: register(1)
goal: register(2024)
