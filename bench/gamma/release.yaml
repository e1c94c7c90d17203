# A task starts when it waits for no other, so it is a removal that lets `start` fire.
reactions:
  start:
    replace: Task(t)
    unless: Waits(t, _)
    by: Done(t)
  free:
    replace: Waits(t, u)
    keep: Done(u)
multiset: Task(1), Task(2), Task(3), Waits(1, 2), Waits(2, 3)
output: Done(_)
