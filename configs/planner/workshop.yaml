# Facts are counted, so they serve as resources. What an action needs is not used up.
name: Furnish a room as cheaply as possible
actions:
  fell:
    needs: axe
    takes: tree
    gives: 2 of log
    cost: 4
  saw:
    takes: log
    gives: 3 of plank
  buy_axe:
    takes: 3 of coin
    gives: axe
  buy_plank:
    takes: coin
    gives: plank
    cost: 2
  make_table:
    takes: 5 of plank
    gives: table
    cost: 3
  make_stool:
    takes: 2 of plank
    gives: stool
    cost: 1.5
initial: 4 of tree, 6 of coin
goal: table, 3 of stool
