# Facts may hold integers, and what an action gives may compute with them.
name: Share eight litres equally, with jugs of eight, five and three
actions:
  pour(from, to):
    with: [left, level, size]
    needs: capacity(to, size)
    takes: holds(from, left), holds(to, level)
    if: left > 0 and level < size
    gives: holds(from, max(0, left + level - size)), holds(to, min(size, left + level))
initial:
  - capacity(large, 8), capacity(medium, 5), capacity(small, 3)
  - holds(large, 8), holds(medium, 0), holds(small, 0)
goal: holds(large, 4), holds(medium, 4)
