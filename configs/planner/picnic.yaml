# Unsolvable: Retort names the chain of facts that are missing.
name: Tea without matches
actions:
  light_stove:
    takes: match
    gives: flame
  boil:
    needs: flame
    takes: water
    gives: hot_water
  brew:
    takes: hot_water, leaves
    gives: tea
initial: water, leaves
goal: tea
