# A goal with more facts than one of its parts holds.
actions:
  arrive: {gives: [here(0)], forbids: [here(0)]}
initial: [here(1), here(2), here(3), here(4), here(5), here(6), here(7), here(8), here(9), here(10), here(11),
  here(12), here(13), here(14), here(15), here(16), here(17), here(18), here(19), here(20), here(21),
  here(22), here(23), here(24), here(25), here(26), here(27), here(28), here(29), here(30), here(31),
  here(32), here(33), here(34), here(35), here(36), here(37), here(38), here(39), here(40), here(41),
  here(42), here(43), here(44), here(45), here(46), here(47), here(48), here(49), here(50), here(51)]
goal: [here(0), here(1), here(2), here(3), here(4), here(5), here(6), here(7), here(8), here(9), here(10),
  here(11), here(12), here(13), here(14), here(15), here(16), here(17), here(18), here(19), here(20),
  here(21), here(22), here(23), here(24), here(25), here(26), here(27), here(28), here(29), here(30),
  here(31), here(32), here(33), here(34), here(35), here(36), here(37), here(38), here(39), here(40),
  here(41), here(42), here(43), here(44), here(45), here(46), here(47), here(48), here(49), here(50),
  here(51)]
