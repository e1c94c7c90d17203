// The fixed limits on ACRWL programs and their proofs, and runs that a limit stops in each phase.

#include <functional>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"
#include "tests/support/text.hpp"

namespace retort::test {
namespace {

constexpr const char* growing_terms = R"(
data Tree(a) = Leaf(a) | Fork(Tree(a), Tree(a))
tree(n, t) -> t <== n == 0
tree(n, t) -> tree(n - 1, u) <== n > 0, u == Fork(t, t)
twice : (Int, String) -> String
twice(n, s) -> if n == 0 then s else twice(n - 1, s ++ s)
)";

Outcome solve_capped(const std::string& program, const std::string& options = "",
                     const Scratch& scratch = {}) {
  const bool has_timeout = options.find("--timeout") != std::string::npos;
  return retort(fmt::format("solve {} --max-memory 3G {} {}",
                            scratch.write("main.acrwl", program + growing_terms),
                            has_timeout ? "" : "--timeout 200", options));
}

struct FixedLimit {
  const char* message;
  int status;
  std::size_t largest;  ///< The greatest size that passes.
  std::function<std::string(std::size_t size)> program;
};

std::string nested(std::string_view opener, std::string_view middle, std::string_view closer,
                   std::size_t depth) {
  return numbered(depth, opener, "") + std::string(middle) + numbered(depth, closer, "");
}

TEST(AcrwlLimits, EachPassesAtItsLargestAndIsRefusedPastIt) {
  const std::vector<FixedLimit> limits{
      {"nests deeper than 2000", 2, 1998,
       [](std::size_t n) { return "goal _x == " + nested("abs(", "1", ")", n); }},
      {"nests deeper than 2000", 2, 1998,
       [](std::size_t n) { return "goal _x == 1" + numbered(n, " + 1", ""); }},
      {"nests deeper than 2000", 2, 2000,
       [](std::size_t n) { return "goal True\nf -> []\nf : " + nested("List(", "Int", ")", n); }},
      {"a tuple has at most 256", 2, 256,
       [](std::size_t n) { return "goal _x == (0" + numbered(n - 1, ", {}", "") + ")"; }},
      {"more than 4000 parts", 2, 3999,
       [](std::size_t n) { return "goal True\nf(x" + numbered(n - 1, ", x{}", "") + ") -> 0"; }},
      {"an equation has at most 2000", 2, 999,
       [](std::size_t n) {
         return "goal True\ndata T = A(List(Int)) | B\nequation B ~ A([0" + numbered(n - 1, ", {}", "") +
                "])";
       }},
      {"an integer has at most 16777216 bits", 2, 5'050'445,
       [](std::size_t n) { return "goal 0 < " + std::string(n, '9'); }},
      {"past the limit of 16777216 bits", 4, 16'777'215,
       [](std::size_t n) { return fmt::format("goal 0 < power(2, {})", n); }},
  };
  for (const auto& [message, status, largest, program] : limits) {
    SCOPED_TRACE(message);
    const Outcome within = solve_capped(program(largest));
    EXPECT_EQ(within.status, 0) << within.err;
    const Outcome past = solve_capped(program(largest + 1));
    EXPECT_EQ(past.status, status);
    EXPECT_THAT(past.err, testing::HasSubstr(message));
  }
}

TEST(AcrwlLimits, ImportsNestTwoHundredDeepAndFormNoCycle) {
  const Scratch scratch;
  for (int i = 0; i < 200; ++i)
    scratch.write(fmt::format("{}.acrwl", i), fmt::format("import \"{}.acrwl\"", i + 1));
  scratch.write("200.acrwl", "answer -> 42");
  EXPECT_EQ(solve_capped("import \"1.acrwl\"\ngoal answer == x", "", scratch).out, "x = 42\n");
  const Outcome deep = solve_capped("import \"0.acrwl\"", "", scratch);
  EXPECT_EQ(deep.status, 2);
  EXPECT_THAT(deep.err, testing::HasSubstr("imports nest deeper than 200"));
  scratch.write("200.acrwl", "import \"199.acrwl\"");
  const Outcome cycle = solve_capped("import \"199.acrwl\"", "", scratch);
  EXPECT_EQ(cycle.status, 2);
  EXPECT_THAT(cycle.err, testing::HasSubstr("199.acrwl imports 200.acrwl imports 199.acrwl"));
}

TEST(AcrwlLimits, HugeStringsAndPrintedTermsAreErrors) {
  for (const auto& [goal, message] :
       {std::pair(R"(goal x == twice(29, "a"))", "a string grew past the limit of 256 MiB"),
        std::pair(R"(goal x == replicate(300, twice(20, "a")))", "it takes more than 256 MiB")}) {
    const Outcome outcome = solve_capped(goal);
    EXPECT_EQ(outcome.status, 4);
    EXPECT_THAT(outcome.err, testing::HasSubstr(message));
  }
}

TEST(AcrwlLimits, PartialValuesNestAThousandAxiomsDeep) {
  const std::string program = R"(data Nest = Nest(Mset(Nest))
nest(n, x) -> if n == 0 then x else Nest({[nest(n - 1, x)]})
undefined -> Nest({[]}) <== False
either(n) -> nest(n, undefined)
either(n) -> nest(n, Nest({[]})))";
  EXPECT_EQ(solve_capped(program, "--depth 2000 --denote 'either(1000)'").status, 0);
  EXPECT_EQ(solve_capped(program, "--depth 2000 --denote 'either(1001)'").status, 3);
}

// Each of these would take years or end with another status if the work on one term did not poll.
TEST(AcrwlLimits, TimeStopsWorkOnOneHugeTerm) {
  for (const std::string goal : {"x == tree(50, Leaf(y))", "x == show(tree(50, Leaf(1)))"}) {
    const Outcome outcome = solve_capped("goal " + goal, "--timeout 0.2");
    EXPECT_EQ(outcome.status, 3) << goal;
    EXPECT_THAT(outcome.err, testing::HasSubstr("stopped by the time limit"));
  }
}

// What is quadratic in these sizes needs gigabytes.
TEST(AcrwlLimits, LongRowsOfConditionsFitInLittleMemory) {
  constexpr std::size_t size = 30'000;
  const std::string sums = numbered(size, ", _x{1} == _x{0} + 1", "");
  const std::string goal = fmt::format("goal x == _x{}{}, _x0 == 0", size, sums);
  const std::string rule = fmt::format("goal x == sum(f)\nf -> [0{}] <== True{}", numbered(size, ", y{}", ""),
                                       numbered(size, ", y{} == abs(abs(1))", ""));
  for (const std::string& program : {goal, rule}) {
    const nlohmann::json result = solve_capped(program, "--json").json();
    EXPECT_EQ(result["answers"][0]["x"], "30000");
    EXPECT_LT(result["stats"]["peak_memory"], 1'500'000'000);
  }
}

}  // namespace
}  // namespace retort::test
