objects:
  thing: [lamp, vase]
derived:
  joined(a, b): door(a, b) or door(b, a)
actions:
  lift(thing):
    with: [room]
    needs: porter(room), at(room, thing)
    if: count(carried(_)) < 2 and not carried(thing)
    gives: carried(thing)
  walk(from, to):
    with: [s]
    needs: joined(from, to)
    takes: porter(from), strength(s)
    if: s >= 0.5
    gives: porter(to), strength(s - 0.5)
    also:
      - for: thing
        if: carried(thing)
        takes: at(from, thing)
        gives: at(to, thing)
never: at(cellar, vase)
initial: porter(hall), strength(2), at(hall, lamp), at(hall, vase), door(attic, hall), door(hall, cellar)
goal:
  - all(t in thing, at(attic, t))
