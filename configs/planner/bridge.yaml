# The shortest plan is not the cheapest: the two slowest should cross together.
name: Four people cross a bridge at night, two at a time, with one torch
actions:
  cross(a, b):
    with: [fast, slow]
    needs: minutes(a, fast), minutes(b, slow)
    takes: near(a), near(b), torch(near)
    if: fast <= slow
    gives: far(a), far(b), torch(far)
    cost: slow
  return(a):
    with: [time]
    needs: minutes(a, time)
    takes: far(a), torch(far)
    gives: near(a), torch(near)
    cost: time
initial:
  - minutes(runner, 1), minutes(walker, 2), minutes(porter, 5), minutes(elder, 10)
  - near(runner), near(walker), near(porter), near(elder), torch(near)
goal: far(runner), far(walker), far(porter), far(elder)
