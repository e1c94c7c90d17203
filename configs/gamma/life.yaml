# Conway's Life on an endless board. Each cell votes for the nine places around it, its own included.
name: Life
parameters: {generations: 4}
stages:
  - repeat: generations
    stages:
      - vote:
          replace: Cell(x, y)
          by: Was(x, y), Votes(x - 1..x + 1, y - 1..y + 1, 1)
        count:
          replace: Votes(x, y, a), Votes(x, y, b)
          by: Votes(x, y, a + b)
      - live: {replace: "Votes(x, y, 3)", by: "Cell(x, y)"}
        stay: {replace: "Votes(x, y, 4), Was(x, y)", by: "Cell(x, y)"}
        drop: {replace: "Votes(_, _, _)", priority: 1}
        forget: {replace: "Was(_, _)", priority: 1}
multiset: Cell(1, 0), Cell(2, 1), Cell(0, 2), Cell(1, 2), Cell(2, 2)  # A glider.
