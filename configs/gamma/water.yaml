# Chemistry as it is written: a reaction runs until one of its ingredients is used up.
name: Burning hydrogen
reactions:
  burn:
    replace: 2 of H2, O2
    by: 2 of H2O
multiset: [7 of H2, 5 of O2]
