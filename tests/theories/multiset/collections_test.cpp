// Matching and unification of multisets and sets, under each mutation strategy.

#include "tests/engine/narrowing/solver.hpp"

namespace retort::test {
namespace {

constexpr const char* collections = R"(
data L = A | B | C
data Tree = Node(Set(Tree))
data Bag(a) = Put(a, Bag(a)) | Empty
equation Put(a, Put(b, c)) ~ Put(b, Put(a, c))
data Club(a) = Nobody | With(a, Club(a))
equation With(x, r) ~ With(x, With(x, r))
equation With(x, With(y, r)) ~ With(y, With(x, r))
pick({[x | m]}) -> x
rest({[x | m]}) -> m
select({x | s}) -> x
others({x | s}) -> s
one({x}) -> x
two({x, y}) -> (x, y)
linked({[(a, b), (c, d) | m]}) -> (a, d) <== b == c
om -> om
toss -> A
toss -> B
from(n) -> {[n | from(n + 1)]}
naturals(n) -> {n | naturals(n + 1)}
id(x) -> x
)";

struct Collections : testing::TestWithParam<const char*> {
  Solver solve{.program = collections, .strategy = GetParam()};
};

INSTANTIATE_TEST_SUITE_P(Strategies, Collections, testing::Values("swap", "scan", "distinct", "indexed"));

TEST_P(Collections, MatchMultisets) {
  EXPECT_THAT(solve("rest({[A, B, A]}) == m"), UnorderedElementsAre("{[A, A]}", "{[A, B]}"));
  EXPECT_THAT(solve("linked({[(1, 2), (2, 3), (4, 4)]}) == p"), ElementsAre("(1, 3)"));
  EXPECT_THAT(solve("pick(m) == A"), ElementsAre("{[A | _1]}"));
  EXPECT_THAT(solve("pick({[A | m]}) == B"), ElementsAre("{[B | _1]}"));
  EXPECT_THAT(solve("pick(toMset(sort(range(1, 300)))) == x"), SizeIs(300));
  EXPECT_THAT(solve("_m == toMset(range(1, 200)), size(rest(_m)) == n"), ElementsAre("199"));
}

TEST_P(Collections, AreLazy) {
  EXPECT_THAT(solve("pick(from(0)) == 100", 1), SizeIs(1));
  EXPECT_THAT(solve("pick({[om, A | om]}) == A", 1), SizeIs(1));
  EXPECT_THAT(solve("fst((1, two({om}))) == x"), ElementsAre("1"));
  EXPECT_THAT(solve("from(0) == {[x, y]}"), IsEmpty());
  EXPECT_THAT(solve("naturals(0) == {0, 1}"), IsEmpty());
  EXPECT_THAT(solve("{[x ++ y]} == {[[A]]}"), SizeIs(2));
}

TEST_P(Collections, MatchSets) {
  EXPECT_THAT(solve("others({A, B, A}) == s"), UnorderedElementsAre("{A}", "{B}", "{A, B}"));
  EXPECT_THAT(solve("one({A, B}) == x"), IsEmpty());
  EXPECT_THAT(solve("one({toss, id(B)}) == x"), ElementsAre("B"));
  EXPECT_THAT(solve("one({x, y}) == z"), ElementsAre("_1; _1; _1"));
  EXPECT_THAT(solve("two({toss}) == p"), UnorderedElementsAre("(A, A)", "(B, B)"));
}

TEST_P(Collections, UnifyMultisets) {
  EXPECT_THAT(solve("m == {[A | m]}"), IsEmpty());
  EXPECT_THAT(solve("m == {[A | id(m)]}"), IsEmpty());
  EXPECT_THAT(solve("{[A | m]} == {[B | m]}"), IsEmpty());
  EXPECT_THAT(solve("{[x | m]} == {[B | m]}"), ElementsAre("B; _1"));
  EXPECT_THAT(solve("{[A | m]} == {[B | n]}"), ElementsAre("{[B | _1]}; {[A | _1]}"));
  EXPECT_THAT(solve("{[x, y | m]} == {[A, A, B]}"), SizeIs(3));
  EXPECT_THAT(solve("{[x + 1, x]} == {[1, 2]}"), ElementsAre("1"));
  EXPECT_THAT(solve("Put(x, Put(A, Empty)) == Put(A, Put(B, b))"), ElementsAre("B; Empty"));
}

TEST_P(Collections, UnifySets) {
  EXPECT_THAT(solve("s == {A | s}"), ElementsAre("{A | _1}"));
  EXPECT_THAT(solve("s == {Node(s)}"), IsEmpty());
  EXPECT_THAT(solve("{A | s} == {A, B}"), UnorderedElementsAre("{B}", "{A, B}"));
  EXPECT_THAT(solve("{A | s} == {B | s}"), ElementsAre("{A, B | _1}"));
  EXPECT_THAT(solve("{A | s} == {A | t}"), UnorderedElementsAre("_1; _1", "{A | _1}; _1", "_1; {A | _1}"));
  EXPECT_THAT(solve("{x, y, z} == {A, B}"), SizeIs(6));
  EXPECT_THAT(solve("{[{x, y}, {x}]} == {[{A}, {B, A}]}"), ElementsAre("A; B"));
  EXPECT_THAT(solve("With(x, With(y, Nobody)) == With(A, Nobody)"), ElementsAre("A; A"));
}

TEST(Picking, EqualElementsAreTriedOnce) {
  Solver solve{.program = collections, .steps = 20000};
  EXPECT_THAT(solve("{[a, b, c, d, e, f, g, h, i, j, k, l]} == toMset([2 | replicate(11, id(1))])"),
              SizeIs(12));
  EXPECT_THAT(solve("toMset([A | replicate(14, id(B))]) == toMset(replicate(15, id(B)))"), IsEmpty());
}

TEST(Picking, EachStrategyDoesLessThanTheOneBefore) {
  std::uint64_t before = UINT64_MAX;
  for (const char* strategy : {"swap", "scan", "distinct", "indexed"}) {
    Solver solve{.program = collections, .strategy = strategy};
    EXPECT_THAT(solve("linked({[(1, 2), (1, 2), (1, 2), (2, 3), (5, 6), (7, 8)]}) == p"),
                ElementsAre("(1, 3)"));
    EXPECT_LT(solve.last.counters.mutations, std::exchange(before, solve.last.counters.mutations))
        << strategy;
  }
}

}  // namespace
}  // namespace retort::test
