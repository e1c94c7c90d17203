# Sussman's anomaly: reaching either half of the goal first means undoing it again.
domain: blocksworld
initial:          # towers, bottom block first
  - [b1, b3]
  - [b2]
goal:
  - [b3, b2, b1]
