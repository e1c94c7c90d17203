#include "tests/gamma/scaling/programs.hpp"

namespace retort::gamma {

TrialResult ScalingProgram::run(std::size_t n, Trial trial) const {
  trial.load.settings = {"n=" + std::to_string(n)};
  return try_program("parameters: {n: 1}\n" + yaml, trial);
}

std::span<const ScalingProgram> scaling_programs() {
  using enum CompiledShortCut;
  static const std::vector<ScalingProgram> programs = {
      {"parents", R"yaml(
reactions: {up: {keep: "Depth(p, d)", replace: Node(i), if: p == i / 2, by: "Depth(i, d + 1)"}}
multiset: Depth(1, 0), Node(2..n))yaml",
       computed_keys},
      {"ring", R"yaml(
stages:
  - make: {replace: i, by: "Think(i - 1, 3), Fork(i - 1)"}
  - take: {replace: "Think(i, k), Fork(i), Fork((i + 1) % m)", keep: Size(m), by: "Eat(i, k)", if: k > 0}
    put: {replace: "Eat(i, k)", keep: Size(m), by: "Think(i, k - 1), Fork(i), Fork((i + 1) % m)"}
multiset: 1..n, Size(n))yaml",
       settings},
      {"drops", R"yaml(
stages:
  - make: {replace: i, by: "At(toFloat(i / 2 * 7919 % 100003) + toFloat(i % 2) / 8.0, 1)"}
  - merge: {replace: "At(x, m), At(y, k)", if: abs(x - y) < 0.25, by: "At((x + y) / 2.0, m + k)"}
multiset: 1..n)yaml",
       grids},
      {"copies", R"yaml(
reactions:
  bind: {replace: "Enzyme(k), Substrate(m)", by: "Complex(k, m)"}
  turn: {replace: "Complex(k, m)", by: "Enzyme(k), Product(m)"}
multiset: n of Enzyme(1), n of Substrate(1), n of Substrate(2))yaml"},
      {"tokens", R"yaml(
reactions:
  bind: {replace: "Enzyme, Substrate", by: Complex}
  turn: {replace: Complex, by: "Enzyme, Product"}
multiset: 3 of Enzyme, n of Substrate)yaml",
       token_games},
      {"machine", R"yaml(
reactions:
  step:
    replace: Head(q, i, t), Tape(i, a)
    keep: Rule(q, a, r, b, d)
    if: t < n
    by: Head(r, i + d, t + 1), Tape(i, b)
  blank: {given: "Head(_, i, _)", unless: "Tape(i, _)", by: "Tape(i, 0)"}
multiset: Head(0, 0, 0), Rule(0, 0, 1, 1, 1), Rule(0, 1, 1, 0, -1), Rule(1, 0, 0, 1, -1), Rule(1, 1, 0, 1, 1))yaml",
       pursuit},
      {"sorting", R"yaml(
stages:
  - make: {replace: i, by: Item(i * 7919 % 100003)}
  - place: {replace: "Item(x), Next(k)", by: "At(k, x), Next(k + 1)", priority: x}
multiset: 1..n, Next(0))yaml",
       parked_queues},
      {"topological", R"yaml(
stages:
  - make: {replace: i, by: "Task(i), Needs(i / 2, i), Needs(i / 3, i)"}
  - emit: {replace: "Task(a), Next(k)", unless: "Needs(a, _)", by: "At(a, k), Next(k + 1)", priority: a}
    free: {replace: "Needs(_, a)", given: "At(a, _)", priority: -1}
multiset: 1..n, Next(0))yaml",
       leaders},
      {"distances", R"yaml(
stages:
  - make: {replace: i, by: "Edge(i, i * 7 % n + 1, i % 13 + 1), Edge(i, i % n + 1, 20)"}
  - reach: {given: "Far(u, d), Edge(u, v, w)", unless: "Far(v, _)", by: "Far(v, d + w)", priority: d + w}
multiset: 1..n, Far(1, 0))yaml",
       match_heaps},
      {"huffman", R"yaml(
stages:
  - make: {replace: i, by: Tree(i * 7919 % 100003)}
  - merge: {replace: "Tree(a), Tree(b)", let: {t: a + b}, by: "Tree(t), Cost(t)", priority: t}
multiset: 1..n)yaml"},
      {"book", R"yaml(
stages:
  - make: {replace: i, by: "Bid(i * 7919 % 100003), Ask(i * 1009 % 100003)"}
  - trade: {replace: "Bid(p), Ask(q)", if: p >= q and q % 5 != 0, by: "Deal(p, q)", priority: q - p}
multiset: 1..n)yaml"},
      {"least", R"yaml(
stages:
  - make: {replace: i, by: Item(i * 7919 % 100003 / 300)}
  - place: {replace: "Item(x), Next(k)", unless: Item(y) where y < x, by: "At(k, x), Next(k + 1)"}
multiset: 1..n, Next(0))yaml",
       trees},
      {"queues", R"yaml(
stages:
  - make: {replace: i, by: "Job(i % 3, toFloat(i * 7919 % 100003), i)"}
  - arrive: {replace: "Job(q, p, t)", by: "Wait(q, p), Served(q, 0)", if: t % 2 == 0, priority: t}
    hurry: {replace: "Job(q, p, t)", by: "Wait(q, p)", if: t % 2 == 1, priority: t}
    serve: {replace: "Wait(q, p), Served(q, 0)", unless: "Wait(q, r) where r > p", by: "Done(q, p)", priority: 0}
multiset: 1..n)yaml",
       trees},
      {"latest", R"yaml(
stages:
  - make: {replace: i, by: "Quote(i % 2, i * 7919 % (5 * n)), Trade(i % 3, i * 1009 % (5 * n))"}
  - join:
      given: Trade(s, t), Quote(s, q)
      if: q <= t
      unless: Quote(s, r) where r > q and r <= t
      ensure: At(s, t, q)
multiset: 1..n)yaml",
       trees},
      {"reachable", R"yaml(
stages:
  - make: {replace: i, by: "Edge(i, 2 * i), Edge(i, 2 * i + 1), Edge(i, i / 3)"}
  - reach: {given: "Seen(x), Edge(x, y)", ensure: Seen(y)}
multiset: 1..n, Seen(1))yaml",
       saturation},
      {"wheel", R"yaml(
stages:
  - make: {replace: i, by: "Edge(0, i), Edge(i, 0), Edge(i, i + 1)"}
  - close: {given: "Edge(x, y), Edge(y, z), Edge(z, x)", ensure: "Triangle(x, y, z)"}
multiset: 1..n)yaml",
       shorter_side},
      {"table", R"yaml(
reactions: {next: {given: "F(i, a), F(i + 1, b)", if: i < n, ensure: "F(i + 2, (a + b) % 1000003)"}}
multiset: F(0, 1), F(1, 1))yaml"},
      // Each pass has lanes of its own, and the kernels of the pass before.
      {"ranked passes", R"yaml(
stages:
  - repeat: n
    stages:
      - a: {replace: "A(x), Turn", unless: Stop(x), by: "C(x), Turn", priority: x}
        b: {replace: "B(s, y), Turn", unless: "Halt(s)", if: y > 0.0, by: "D(s, y), Turn", priority: y}
      - c: {replace: C(x), by: A((x + 1) % 1000)}
        d: {replace: "D(s, y)", by: "B(s, y + 1.0)"}
multiset: A(1), A(500), Stop(77), B("a", 1.0), B("b", 2.0), B("c", 0.0), Halt("b"), Turn)yaml"},
      {"passes", R"yaml(
stages:
  - repeat: n
    stages:
      - there: {replace: A(x), by: B(x * 3 % 1001)}
      - back: {replace: B(x), by: A(x + 1)}
multiset: A(1))yaml"},
  };
  return programs;
}

}  // namespace retort::gamma
