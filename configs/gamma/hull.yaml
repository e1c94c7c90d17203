# A point inside a triangle of three others is no corner of the convex hull.
name: Convex hull
functions: |
  -- Positive if the way from a through b to c turns left.
  turn((ax, ay), (bx, by), (cx, cy)) -> (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)
reactions:
  enclose:
    replace: p
    keep: a, b, c
    if: turn(a, b, c) > 0 and turn(a, b, p) >= 0 and turn(b, c, p) >= 0 and turn(c, a, p) >= 0
multiset: [(0, 0), (3, 1), (6, 0), (2, 2), (4, 3), (7, 4), (1, 5), (3, 7), (3, 0), (5, 2)]
