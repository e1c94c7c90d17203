// Conditions that are proved once, and operations that go wrong inside them.

#include "tests/engine/narrowing/solver.hpp"

namespace retort::test {
namespace {

constexpr const char* letters = R"(
data L = A | B
coin -> A
coin -> B
ok(A) -> True
ok(B) -> True
same(x) -> x
flips -> [coin]
unknown -> [_]
nested -> [flips]
keep(xs) -> xs <== ok(head(xs))
keepInner(xss) -> xss <== ok(head(head(xss)))
keepTwice(xs) -> xs <== not null(xs) and ok(head(keep(xs)))
keepSame(xs) -> xs <== through(head(xs), xs)
through(x, [y]) -> ok(same(x))
busy(n) -> if n == 0 then True else length([n]) == 1 and busy(n - 1)
keepLate(xs) -> xs <== (ok(coin) and not null(xs) and busy(5000) and ok(head(xs)))
)";

constexpr const char* queens = R"(
between(a, b) -> a <== a <= b
between(a, b) -> between(a + 1, b) <== a < b
board(k, n) -> if k == 0 then [] else [between(1, n) | board(k - 1, n)]
safe([]) -> True
safe([q | qs]) -> noAttack(q, qs, 1) and safe(qs)
noAttack(q, [], d) -> True
noAttack(q, [r | rs], d) -> q != r and abs(q - r) != d and noAttack(q, rs, d + 1)
check(qs) -> qs <== safe(qs)
queens(n) -> check(board(n, n))
has(n, qs) -> True <== queens(n) == qs
solvable(n) -> True <== queens(n) == _
)";

TEST(Conditions, KeepTheChoicesInAStructureThatTheyEvaluate) {
  for (const Search search : {Search::fair, Search::dfs, Search::bfs}) {
    Solver solve{letters, search};
    for (const char* call : {"keep(flips)", "keep(unknown)", "keepTwice(flips)", "keepSame(flips)",
                             "keepLate(flips)", "keepLate(unknown)", "head(keepInner(nested))"})
      EXPECT_THAT(solve(std::string(call) + " == l"), UnorderedElementsAre("[A]", "[B]")) << call;
    EXPECT_THAT(solve("keep(flips) == [B]"), SizeIs(1));
  }
}

TEST(Conditions, LazyGenerateAndTestFindsEverySolution) {
  for (const std::size_t threads : {1, 2})
    EXPECT_THAT((Solver{queens, Search::fair, threads}("queens(8) == l")), SizeIs(92));
  Solver solve{queens};
  EXPECT_THAT(solve("fails(has(4, [3, 1, 4, 2]))"), IsEmpty());
  EXPECT_THAT(solve("fails(has(4, [3, 1, 2, 4]))"), SizeIs(1));
}

TEST(Conditions, AreProvedOnceWhereTheStructureIsTheirOwn) {
  Solver solve{.program = queens, .search = Search::dfs, .steps = 100'000};
  EXPECT_THAT(solve("solvable(8)"), SizeIs(1));
  EXPECT_EQ(solve.last.counters.duplicates, 0);
}

TEST(Conditions, AreProvedOnceWhereNothingElseSeesTheirArgument) {
  Solver solve{.program = std::string(letters) + R"(
word(n) -> if n == 0 then [] else [coin | word(n - 1)]
fine([]) -> True
fine([x | xs]) -> ok(x) and fine(xs)
accepts(xs) -> True <== fine(xs)
twice(xs) -> True <== fine(xs), xs == [B]
passes(xs) -> xs <== accepts(same(xs))
exists(n) -> accepts(word(n))
)",
               .steps = 100'000};
  EXPECT_THAT(solve("exists(40) == r"), ElementsAre("True"));
  EXPECT_THAT(solve("twice(word(1))"), SizeIs(1));
  EXPECT_THAT(solve("passes(word(2)) == r"), SizeIs(4));
}

TEST(Conditions, AreProvedOnceWhereTheyChooseOnlyTheirOwnCellsBesideASharedStream) {
  Solver solve{.program = R"(
from(n) -> [n | from(n + 1)]
some([x | xs]) -> x
some([x | xs]) -> some(xs)
byChoice(xs) -> head(xs) <== some(xs) % 100 == 0
byVariables(xs) -> head(xs) <== _ ++ [0 | _] == residues(take(60, xs))
residues([]) -> []
residues([x | xs]) -> [x % 20 | residues(xs)]
)",
               .search = Search::dfs,
               .steps = 100'000};
  for (const char* goal : {"byChoice(from(1)) == r", "byVariables(from(1)) == r"}) {
    EXPECT_THAT(solve(goal), ElementsAre("1")) << goal;
    EXPECT_EQ(solve.last.counters.duplicates, 0) << goal;
  }
}

TEST(Conditions, AnOperationThatGoesWrongCountsOnlyIfTheRestHolds) {
  Solver solve{"pick -> 0\npick -> 2\nguarded(x) -> y <== 10 / x == y, x != 0"};
  for (const char* goal : {"10 / x == y, x == pick, x != 0", "x == pick, 10 / x == y, x != 0",
                           "x != 0, x == pick, 10 / x == y", "x == pick, guarded(x) == y"})
    EXPECT_THAT(solve(goal), ElementsAre("2; 5")) << goal;
  EXPECT_THAT(solve("fails(guarded(0))"), SizeIs(1));
  EXPECT_THROW(solve("x == pick, 10 / x == y"), Error);
  EXPECT_THROW(solve("x == pick, 10 / x == y, z + 1 == 2"), Error);
}

TEST(Conditions, AnErrorIsRaisedThoughTheRestNeverEnds) {
  for (const Search search : {Search::fair, Search::dfs, Search::bfs}) {
    Solver solve{
        "down(n) -> down(n - 1) <== 10 / n != 99\n"
        "fork(n) -> fork(n + 1)\nfork(n) -> fork(n + 2)",
        search};
    EXPECT_THROW(solve("down(5) == r"), Error);
    EXPECT_THROW(solve("1 / 0 == x, fork(0) == r"), Error);
  }
}

}  // namespace
}  // namespace retort::test
