# Conway's Life on an endless board. A cell votes for itself too.
parameters: {generations: 100}
stages:
  - repeat: generations
    stages:
      - vote:
          replace: Cell(x, y)
          by: Was(x, y), Votes(x - 1..x + 1, y - 1..y + 1, 1)
      - count:
          replace: Votes(x, y, a), Votes(x, y, b)
          by: Votes(x, y, a + b)
      - live: {replace: "Votes(x, y, 3)", by: "Cell(x, y)"}
        stay: {replace: "Votes(x, y, 4), Was(x, y)", by: "Cell(x, y)"}
      - votes: {replace: "Votes(_, _, _)"}
        past: {replace: "Was(_, _)"}
multiset: Cell(1, 0), Cell(2, 1), Cell(0, 2), Cell(1, 2), Cell(2, 2)
