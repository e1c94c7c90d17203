# Those with the best score in their group.
reactions:
  crown:
    given: Score(group, who, n)
    unless: Score(group, _, m) where m > n
    ensure: Best(group, who)
multiset: Score(1, 10, 7), Score(1, 11, 9), Score(1, 12, 9), Score(2, 20, 3)
output: Best(_, _)
