# What must never happen is said once, and holds after every step.
name: A farmer takes a wolf, a goat and a cabbage across a river
objects:
  cargo: [wolf, goat, cabbage]
  bank: [west, east]
actions:
  row_alone(to):
    with: [from]
    needs: facing(from, to)
    takes: farmer(from)
    gives: farmer(to)
  row(load, to):
    with: [from]
    needs: facing(from, to)
    takes: farmer(from), at(load, from)
    gives: farmer(to), at(load, to)
never: some(b in bank, at(goat, b) and not farmer(b) and (at(wolf, b) or at(cabbage, b)))
initial:
  - facing(west, east), facing(east, west)
  - farmer(west), at(wolf, west), at(goat, west), at(cabbage, west)
goal: all(c in cargo, at(c, east))
