// `tabled`, `solutions` and long runs, as a user meets them.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

namespace retort::test {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr const char* tabled_program = R"(tabled reach, nat
next(1) -> 2
next(2) -> 1
next(3) -> 1
reach(x) -> x
reach(x) -> next(reach(x))
nat -> 0
nat -> nat + 1
total({[]}) -> 0
total({[x | rest]}) -> x + total(rest)
checked(m) -> total(m) <== size(m) > 0
factorial(n, a) -> if n == 0 or a == 0 then a else factorial(n - 1, a * n)
)";

Outcome solve_tabled(const std::string& goal, const std::string& options = "", const Scratch& scratch = {}) {
  return retort(fmt::format("solve {} --all --goal '{}' {}", scratch.write("tables.acrwl", tabled_program),
                            goal, options));
}

TEST(SolveWithTables, GivesTheSameOnEveryEngineWithProofs) {
  for (const char* engine : {"narrowing", "lncec", "binding"}) {
    const std::string option = fmt::format("--timeout 100 --engine {}", engine);
    const Outcome values = solve_tabled("reach(3) == x", option + " --proof");
    EXPECT_THAT(values.err, HasSubstr("3 answers\n")) << engine;
    EXPECT_THAT(values.out, HasSubstr("x = 2\n")) << engine;
    EXPECT_EQ(solve_tabled("solutions(reach(3)) == s", option).out, "s = {1, 2, 3}\n") << engine;
    EXPECT_EQ(solve_tabled("reach(1) == 3", option).status, 1) << engine;
  }
}

TEST(SolveWithTables, TracesTheRulesOfATable) {
  const Scratch scratch;
  const Outcome outcome =
      solve_tabled("reach(3) == x", "--trace --report " + scratch.write("page.html", ""), scratch);
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("next(2) -> 1"));
}

TEST(SolveWithTables, SuggestsATableWhereAnswersRepeat) {
  EXPECT_THAT(solve_tabled("checked(toMset(range(1, 7))) == n").err,
              HasSubstr("tables.acrwl:9:1: warning: the search keeps finding the same answers; with the "
                        "declaration 'tabled total'"));
  EXPECT_THAT(solve_tabled("total({[1, 2, 3]}) == n").err, Not(HasSubstr("tabled")));
}

TEST(SolveWithTables, NamesTheFunctionThatGrewAtEachLimit) {
  for (const char* limit : {"--timeout 0.5", "--max-steps 100000", "--max-memory 200M"}) {
    const Outcome outcome = solve_tabled("nat == n", limit);
    EXPECT_EQ(outcome.status, 3) << limit;
    EXPECT_THAT(outcome.err, HasSubstr("the table of 'nat' was still growing")) << limit;
  }
}

TEST(LongRuns, TotalsKeepNoSteps) {
  for (const std::string total :
       {"sum(range(1, 3000000))", "product(replicate(3000000, 1))", "minimum(range(1, 3000000))",
        "maximum(range(1, 3000000))", "sum(replicate(2000000, power(2, 70)))"}) {
    const Outcome outcome = solve_tabled(total + " > 0", "--max-memory 80M");
    EXPECT_EQ(outcome.status, 0) << total << outcome.err;
  }
}

// The products add up to 700 MB.
TEST(LongRuns, FreeTheLargeIntegersThatTheyDrop) {
  const Outcome outcome = solve_tabled("factorial(30000, 1) % 30011 == n", "--max-memory 400M");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(outcome.out, "n = 7482\n");
}

}  // namespace
}  // namespace retort::test
