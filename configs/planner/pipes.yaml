# Water reaches a place through any chain of open pipes, which a derived fact says.
name: Drain the old main for repair, and keep the school supplied
derived:
  joined(a, b): open(a, b) or open(b, a)
  wet(place): source(place) or some(other, joined(place, other) and wet(other))
actions:
  turn_on(a, b):
    takes: shut(a, b)
    gives: open(a, b)
  turn_off(a, b):
    takes: open(a, b)
    gives: shut(a, b)
  repair: {forbids: wet(old_main), takes: leak}
always: wet(school)
initial:
  - source(tower), leak
  - open(tower, old_main), open(old_main, school), open(old_main, market)
  - shut(tower, bypass), shut(bypass, market), shut(market, school)
goal: not leak, wet(market), wet(old_main)
