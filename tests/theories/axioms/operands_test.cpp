// Constructors that are associative and commutative, whose operands are matched and unified as a multiset.

#include <algorithm>
#include <random>
#include <set>

#include <fmt/format.h>

#include "tests/engine/narrowing/solver.hpp"
#include "tests/support/seed.hpp"

namespace retort::test {
namespace {

const std::string heaps = R"(
data Heap = A | B | One(Int) | Box(Heap) | Join(Heap, Heap) | Meet(Heap, Heap) | Twin(Heap, Heap)
equation Join(Join(x, y), z) ~ Join(x, Join(y, z))
equation Join(x, y) ~ Join(y, x)
equation Meet(x, Meet(y, z)) ~ Meet(Meet(x, y), z)
equation Meet(x, y) ~ Meet(y, x)
equation Twin(x, y) ~ Twin(y, x)
heap(n) -> if n == 1 then One(1) else Join(One(n), heap(n - 1))
leftHeap(n) -> if n == 1 then One(1) else Join(leftHeap(n - 1), One(n))
from(n) -> Join(One(n), from(n + 1))
many(n, x) -> if n == 1 then x else Join(x, many(n - 1, x))
pick(Join(One(x), rest)) -> x
pickLast(Join(rest, One(x))) -> x
around(Join(Join(A, rest), Join(One(x), B))) -> x
inMeet(Join(rest, Meet(A, x))) -> x
without(Join(x, rest), y) -> rest <== x == y
threeAs(Join(A, Join(A, Join(A, rest)))) -> True
later(n) -> if n > 0 then Join(One(2), One(3)) else A
undefined -> undefined
same(x) -> x
toss -> A
toss -> Join(A, B)
)";

TEST(Operands, AreTakenOneAtATime) {
  Solver solve{heaps};
  solve.steps = 1'000'000;
  for (const std::string goal : {"pick(heap(2000))", "pickLast(heap(2000))", "pick(leftHeap(2000))",
                                 "around(Join(Join(B, heap(2000)), A))"})
    EXPECT_THAT(solve(goal + " == x"), SizeIs(2000)) << goal;
  EXPECT_THAT(solve("inMeet(Join(heap(2000), Meet(B, A))) == x"), ElementsAre("B"));
  EXPECT_THAT(solve("threeAs(many(2000, A))"), SizeIs(1));
  EXPECT_THAT(solve("pick(without(heap(2000), same(One(7)))) == x"), SizeIs(1999));
  EXPECT_THAT(solve("without(heap(2000), heap(1999)) == x"), ElementsAre("One(2000)"));
  EXPECT_THAT(solve("pick(One(1)) == x"), IsEmpty());
}

const std::string heap_loop = heaps + R"(
step(Join(One(x), Join(One(y), rest))) -> Join(One((3 * x + y) % 50), rest)
step(Join(A, Join(B, rest))) -> Join(Meet(A, B), Join(One(7), rest))
run(h) -> if fails(step(h)) then h else run(once(step(h)))
)";

TEST(Operands, AreNotInternedAtEachTurnOfALoop) {
  Solver solve{heap_loop};
  EXPECT_THAT(solve("run(Join(B, heap(3000))) == x"), SizeIs(1));
  EXPECT_LT(solve.last_steps, 100U * 3000);
}

TEST(Operands, InATreeAreTakenInTheOrderOfTheirTerm) {
  const MachineSwitches all_on;
  for (const std::string goal :
       {"run(Join(heap(150), Join(many(40, A), many(45, B)))) == x", "run(Join(heap(n), B)) == x, n == 70",
        "let h = heap(80) in (fails(step(h)), h == leftHeap(80), run(Join(h, Join(A, h))), pick(h)) == x",
        "once(same(heap(80))) == _h, without(_h, heap(78)) == x, without(_h, One(9)) == Join(heap(8), y)",
        "once(same(Join(Meet(A, B), heap(80)))) == _h, inMeet(_h) == x"}) {
    const std::vector<std::string> expected =
        Solver{.program = heap_loop, .short_cuts = all_on.without(MachineShortCut::sorted_trees)}(goal);
    EXPECT_THAT(expected, testing::Not(IsEmpty())) << goal;
    for (const MachineSwitches setting :
         {all_on, all_on.without(MachineShortCut::rare_trees).without(MachineShortCut::rare_collection)})
      EXPECT_THAT((Solver{.program = heap_loop, .short_cuts = setting}(goal)),
                  testing::UnorderedElementsAreArray(expected))
          << goal;
  }
}

TEST(Operands, AreEvaluatedOnlyIfTried) {
  Solver solve{heaps};
  EXPECT_THAT(solve("pick(Join(undefined, One(4))) == x", 1), ElementsAre("4"));
  EXPECT_THAT(solve("pick(from(1)) == x", 3), ElementsAre("1", "2", "3"));
  EXPECT_THAT(solve("from(1) == heap(5)"), IsEmpty());
}

TEST(Operands, AMatchWaitsForOneThatWaits) {
  Solver solve{heaps + "first({[x | rest]}) -> x\nmore(n) -> if n > 0 then {[2]} else {[]}\n"};
  EXPECT_THAT(solve("pick(Join(One(1), later(n))) == x, n == 1"),
              UnorderedElementsAre("1; 1", "1; 2", "1; 3"));
  EXPECT_THAT(solve("without(Join(One(1), later(n)), heap(2)) == x, n == 1"), ElementsAre("1; One(3)"));
  EXPECT_THAT(solve("first({[1 | more(n)]}) == x, n == 1"), UnorderedElementsAre("1; 1", "1; 2"));
}

TEST(Operands, Cancel) {
  Solver solve{heaps};
  solve.steps = 1'000'000;
  for (const std::string goal :
       {"Join(x, A) == Join(x, B)", "x == Join(x, A)", "Join(x, A) == Join(Box(x), A)",
        "Join(x, x) == Join(A, Join(y, y))", "Join(x, x) == heap(2000)", "Join(x, y) == Meet(x, y)",
        "Join(x, Join(y, z)) == Join(A, B)"})
    EXPECT_THAT(solve(goal), IsEmpty()) << goal;
  EXPECT_THAT(solve("heap(2000) == leftHeap(2000)"), SizeIs(1));
  EXPECT_THAT(solve("Join(x, heap(1999)) == leftHeap(2000)"), ElementsAre("One(2000)"));
  EXPECT_THAT(solve("Join(_x, _x) == Join(heap(1000), leftHeap(1000))"), SizeIs(1));
  EXPECT_THAT(solve("Join(x, x) == Join(y, y)"), ElementsAre("_1; _1"));
  EXPECT_THAT(solve("Join(x, x) == Join(y, Join(y, y))"),
              ElementsAre("Join(_1, Join(_1, _1)); Join(_1, _1)"));
  EXPECT_THAT(solve("Join(x, y) == Join(u, v)"), SizeIs(7));
  EXPECT_THAT(solve("Join(_x, Join(_y, _z)) == heap(2000)", 1), ElementsAre(""));
}

class HeapDrawer {
 public:
  explicit HeapDrawer(std::uint64_t seed) : random_(seed) {}

  std::size_t below(std::size_t end) { return random_() % end; }

  /// A tree of `size` leaves.
  std::string term(std::size_t size, const std::function<std::string()>& leaf) {
    if (size == 1) return below(8) == 0 ? "Box(" + leaf() + ")" : leaf();
    const std::size_t on_left = 1 + below(size - 1);
    const char* head = below(6) > 0 ? "Join" : below(2) == 0 ? "Meet" : "Twin";
    const std::string left = term(on_left, leaf);
    return fmt::format("{}({}, {})", head, left, term(size - on_left, leaf));
  }
  std::string term(std::size_t size, const std::vector<std::string>& leaves) {
    return term(size, [&] { return leaves[below(leaves.size())]; });
  }

 private:
  std::mt19937_64 random_;
};

std::set<std::string> answers_of(const std::string& program, const std::string& goal, bool as_multisets) {
  Solver solve{program};
  solve.steps = as_multisets ? 5'000'000 : 200'000;
  if (!as_multisets) solve.short_cuts = solve.short_cuts.without(MachineShortCut::operand_multisets);
  const std::vector<std::string> answers = solve(goal);
  return {answers.begin(), answers.end()};
}

TEST(OperandsRandom, MatchAsGeneralMutationDoes) {
  HeapDrawer draw(chosen_seed());
  std::size_t with_answers = 0;
  for (int round = 0; round < 200; ++round) {
    std::string variables = "A";
    std::size_t count = 0;
    const std::string pattern = draw.term(2 + draw.below(2), [&]() -> std::string {
      if (draw.below(5) < 2) return draw.below(2) == 0 ? "A" : "B";
      variables += fmt::format(", v{}", count);
      return fmt::format("v{}", count++);
    });
    const std::string condition = count > 0 && draw.below(3) == 0 ? " <== v0 == wanted" : "";
    const std::string rule = fmt::format("f({}, wanted) -> [{}]{}\n", pattern, variables, condition);
    const std::string subject =
        draw.term(2 + draw.below(4), {"A", "B", "same(A)", "same(Join(B, A))", "toss"});
    const std::string goal =
        fmt::format("f({}, {}) == r", subject, draw.term(1 + draw.below(2), {"A", "same(B)"}));
    const std::set<std::string> expected = answers_of(heaps + rule, goal, false);
    if (expected.contains("limit")) continue;
    ASSERT_EQ(answers_of(heaps + rule, goal, true), expected) << rule << goal;
    with_answers += expected.empty() ? 0 : 1;
  }
  EXPECT_GT(with_answers, 20U);
}

// Two complete sets of unifiers may differ, so they are compared on their small ground instances. General
// mutation need not end on such equations, unless it gets the instances first.
TEST(OperandsRandom, UnifyAsGeneralMutationDoes) {
  const std::string program = heaps +
                              "small(x) -> True <== {[x | _]} == {[A, B, Box(A), Join(A, A), Join(A, B), "
                              "Join(B, B), Meet(A, B), Join(A, Join(A, B))]}\n";
  HeapDrawer draw(chosen_seed());
  std::size_t with_answers = 0;
  for (int round = 0; round < 150; ++round) {
    const std::vector<std::string> leaves{"x", "x", "y", "z", "A", "B", "same(y)"};
    const std::string left = draw.term(2 + draw.below(3), leaves);
    const std::string equation = left + " == " + draw.term(2 + draw.below(2), leaves);
    const std::string instances = "small(x), small(y), small(z)";
    const std::string order = "[x, y, z] == _, ";
    const std::set<std::string> expected = answers_of(program, order + instances + ", " + equation, false);
    ASSERT_EQ(answers_of(program, order + equation + ", " + instances, true), expected) << equation;
    with_answers += expected.empty() ? 0 : 1;
  }
  EXPECT_GT(with_answers, 15U);
}

}  // namespace
}  // namespace retort::test
