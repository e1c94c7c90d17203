# The goat is the only one that eats or is eaten, so it must never be left with another.
name: A farmer takes a wolf, a goat and a cabbage across a river
objects:
  cargo: [wolf, cabbage]
actions:
  row_alone(to):
    with: [from, wolf_bank, goat_bank, cabbage_bank]
    needs: facing(from, to), at(wolf, wolf_bank), at(goat, goat_bank), at(cabbage, cabbage_bank)
    takes: farmer(from)
    if: goat_bank == to or (wolf_bank == to and cabbage_bank == to)
    gives: farmer(to)
  row_goat(to):
    with: [from]
    needs: facing(from, to)
    takes: farmer(from), at(goat, from)
    gives: farmer(to), at(goat, to)
  row(load, to):
    with: [from, other, other_bank, goat_bank]
    types: {load: cargo, other: cargo}
    needs: facing(from, to), at(other, other_bank), at(goat, goat_bank)
    takes: farmer(from), at(load, from)
    if: goat_bank == to or other_bank == to
    gives: farmer(to), at(load, to)
initial:
  - facing(west, east), facing(east, west)
  - farmer(west), at(wolf, west), at(goat, west), at(cabbage, west)
goal: at(wolf, east), at(goat, east), at(cabbage, east)
