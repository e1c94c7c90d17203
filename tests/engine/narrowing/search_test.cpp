// The three search orders, on one thread and on several.

#include "tests/engine/narrowing/solver.hpp"

namespace retort::test {
namespace {

constexpr const char* puzzles = R"(
place({[]}, placed) -> placed
place({[q | free]}, placed) -> place(free, [q | placed]) <== safe(placed, q, 1)
safe([], q, d) -> True
safe([p | ps], q, d) -> q != p + d and q != p - d and safe(ps, q, d + 1)
queens(n) -> place(toMset(range(1, n)), [])
spin(n) -> spin(n + 1)
hidden -> spin(0)
hidden -> 7
bits -> [0 | bits]
bits -> [1 | bits]
bits -> []
number(n) -> n
number(n) -> number(n + 1)
either -> number(0)
either -> -1
left -> left + 1
left -> 0
)";

// The first statement uses up the opening, in which a search is not yet split.
constexpr const char* nine_queens = "length(range(1, 600000)) > 0, queens(9) == q";

TEST(Search, EveryOrderAndThreadCountFindsEveryAnswer) {
  const auto expected = Solver{puzzles, Search::dfs}(nine_queens);
  ASSERT_THAT(expected, SizeIs(352));
  const auto sorted = [](std::vector<std::string> answers) {
    std::ranges::sort(answers);
    return answers;
  };
  for (const Search search : {Search::fair, Search::dfs, Search::bfs})
    for (const std::size_t threads : {1, 2, 8})
      EXPECT_EQ(sorted(Solver{puzzles, search, threads}(nine_queens)), sorted(expected));
}

TEST(Search, ThreadsDoNotMakeTheOrderVary) {
  EXPECT_EQ((Solver{puzzles, Search::dfs, 8}(nine_queens)), (Solver{puzzles, Search::dfs, 1}(nine_queens)));
  EXPECT_EQ((Solver{puzzles, Search::fair, 8}(nine_queens)), (Solver{puzzles, Search::fair, 8}(nine_queens)));
}

TEST(Search, NoBranchHidesAnAnswerFromACompleteSearch) {
  for (const Search search : {Search::fair, Search::bfs}) {
    Solver solve{.program = puzzles, .search = search, .steps = 5000000};
    EXPECT_THAT(solve("hidden == x", 1), ElementsAre("7"));
    EXPECT_THAT(solve("_b == bits, (_b == [1, 0, 1, 1, 0, 1, 1, 1]) == True", 1), ElementsAre(""));
    EXPECT_THAT(solve("x == either, x < 0", 1), ElementsAre("-1"));
  }
}

TEST(Search, LeftRecursionGivesItsAnswersSoon) {
  Solver solve{.program = puzzles, .steps = 200000};
  EXPECT_THAT(solve("left == 100", 1), ElementsAre(""));
}

TEST(Search, DepthFirstMeetsTheLimitInAnEndlessBranch) {
  EXPECT_THAT((Solver{.program = puzzles, .search = Search::dfs, .steps = 100000}("hidden == x")),
              ElementsAre("limit"));
}

TEST(Search, BreadthFirstQueuesLargeAndSmallBranches) {
  Solver solve{std::string(puzzles) + "size -> 30000\nsize -> 1\n", Search::bfs};
  EXPECT_THAT(solve("size == n, _xs == range(1, n), size == k, last(_xs) == n"),
              UnorderedElementsAre("1; 1", "1; 30000", "30000; 1", "30000; 30000"));
}

TEST(Search, BreadthFirstTakesTheFewestChoicesFirst) {
  EXPECT_THAT((Solver{puzzles, Search::bfs}("bits == b", 4)), ElementsAre("[]", "[0]", "[1]", "[0, 0]"));
}

}  // namespace
}  // namespace retort::test
