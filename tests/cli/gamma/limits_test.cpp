// The fixed limits of `retort gamma`, and what it prints at a limit that the user sets.

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"
#include "tests/support/text.hpp"

namespace retort::test {
namespace {

using testing::HasSubstr;

/// Elements of that many types: tuples, each wider than the last.
std::string elements_of_types(int count) {
  std::string text = "multiset:\n";
  for (int i = 0; i < count; ++i) text += "  - (" + numbered(i + 2, "0") + ")\n";
  return text;
}

class GammaLimits : public testing::Test {
 protected:
  Outcome run(const std::string& program, const std::string& options = "") const {
    return retort("gamma " + scratch.write("program.yaml", program) + " " + options);
  }
  Outcome run_capped(const std::string& program, const std::string& options = "") const {
    return run(program, "--max-memory 2G --timeout 120 " + options);
  }
  std::string input(const std::string& name, const std::string& table) const {
    return "--input " + scratch.write(name, table);
  }

  const Scratch scratch;
};

struct FixedLimit {
  std::string message;
  int largest;
  std::function<Outcome(int size)> run;
};

TEST_F(GammaLimits, EachHoldsAtItsSizeAndIsNamedJustPastIt) {
  const std::string none = "reactions:\n";
  const auto reaction = [](const std::string& keys) { return "reactions:\n  r:\n    " + keys + "\n"; };
  const std::vector<FixedLimit> limits{
      {"limit of 256 cells", 256, [&](int n) { return run_capped(none, input("t.csv", numbered(n, "{}"))); }},
      {"limit of 256 cells", 256,
       [&](int n) { return run_capped(none, input("t.json", "[[" + numbered(n, "{}") + "]]")); }},
      {"more than 1000000000 elements", 1'000'000'000,
       [&](int n) {
         return retort("check " + scratch.write("p.yaml", fmt::format("{}multiset: 1..{}", none, n)));
       }},
      {"at most 1000 patterns", 1000,
       [&](int n) {
         return run_capped(reaction(fmt::format("replace: {} of A(_)", n)) + "multiset: 2000 of A(1)");
       }},
      {"and 1000 products", 1000,
       [&](int n) {
         return run_capped(reaction(fmt::format("{{replace: A, by: [{}]}}", numbered(n, "{}"))) +
                           "multiset: A");
       }},
      {"at most 100 types", 100, [&](int n) { return run_capped(none + elements_of_types(n)); }},
      {"more than 1000 combinations", 10,
       [&](int n) { return run_capped(reaction("replace: x, y, z") + elements_of_types(n)); }},
  };
  for (const auto& [message, largest, run_with] : limits) {
    const Outcome within = run_with(largest);
    EXPECT_EQ(within.status, 0) << message << ": " << within.err;
    const Outcome past = run_with(largest + 1);
    EXPECT_EQ(past.status, 2) << message;
    EXPECT_THAT(past.err, HasSubstr(message));
  }
}

// To reach these takes too long for a test.
TEST_F(GammaLimits, TheLargestAreNamedToo) {
  const Outcome goal = run_capped("reactions:\nmultiset: 1..10000001", "--engine narrowing");
  EXPECT_EQ(goal.status, 2);
  EXPECT_THAT(goal.err, HasSubstr("at most 10000000 elements"));
  const std::string sparse = scratch.write("huge.csv", numbered(10'000, "{}\n", ""));
  std::filesystem::resize_file(sparse, (std::uintmax_t{2} << 30) + 1);
  const Outcome table = run_capped("reactions:", "--input " + sparse);
  EXPECT_EQ(table.status, 2);
  EXPECT_THAT(table.err, HasSubstr("limit"));

  const Outcome element = run_capped(
      "reactions: {r: {replace: N(x), by: N(P(x, x))}}\nmultiset: N(Z" + std::string(1000, 'z') + ")",
      "--max-steps 60");
  EXPECT_EQ(element.status, 4);
  EXPECT_THAT(element.err, HasSubstr("too large to print"));
}

TEST_F(GammaLimits, TheStepLimitPrintsAllThatThereIs) {
  const Outcome steps = retort("gamma configs/gamma/water.yaml --max-steps 1 --json");
  EXPECT_EQ(steps.status, 3);
  EXPECT_EQ(steps.json()["status"], "limit");
  EXPECT_EQ(steps.json()["multiset"].size(), 11U);
  EXPECT_EQ(retort("gamma configs/gamma/water.yaml --max-steps 3").status, 0);
}

TEST_F(GammaLimits, TheMemoryLimitPrintsAMillionElements) {
  const Outcome memory =
      retort("gamma configs/gamma/sum.yaml --set n=1000000000 --schedule fair --max-memory 1G --json");
  EXPECT_EQ(memory.status, 3);
  EXPECT_THAT(memory.out.substr(memory.out.size() - 1000), HasSubstr("\"omitted\":999000000"));
}

TEST_F(GammaLimits, NoElementIsLostAsColumnsAndIndexesMeetTheMemoryLimit) {
  const Outcome outcome =
      run("reactions:\n  grow: {replace: N(x), by: [N(x + 1), P(x * 7919, x)]}\n"
          "  merge: {replace: [P(x, y), P(x, z)], by: P(x, y)}\nmultiset: N(0)",
          "--max-memory 400M > /dev/null");
  EXPECT_EQ(outcome.status, 3);
  ASSERT_THAT(outcome.err, testing::StartsWith("not stable after "));
  const std::uint64_t fired = std::stoull(outcome.err.substr(outcome.err.find_first_of("0123456789")));
  EXPECT_THAT(outcome.err, HasSubstr(fmt::format(": {} elements", fired + 1)));
}

TEST_F(GammaLimits, AStageOfVeryManyLoopsIsNotCompiled) {
  for (const auto& [reactions, engine] : {std::pair(2, "compiled"), {70, "store"}}) {
    const std::string keys = ": {{replace: [" + numbered(12, "E(x{0}, x{1})") + "]}}\n";
    const Outcome outcome =
        run_capped("reactions:\n" + numbered(reactions, "  r{}" + keys, "") + "multiset: E(1, 2)", "--json");
    EXPECT_EQ(outcome.json()["stats"]["engine"], engine);
  }
}

TEST_F(GammaLimits, OfLongElementsFewerArePrinted) {
  const Outcome outcome = run("reactions: {r: {replace: A(x), by: A(x)}}\nmultiset:\n  - 1000000 of B(\"" +
                                  std::string(1000, 'b') + "\")\n  - 1..1000000000",
                              "--schedule fair --max-memory 1G --json");
  const nlohmann::json json = outcome.json();
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(json["multiset"].size(), testing::AllOf(testing::Gt(1000U), testing::Lt(20'000U)));
  EXPECT_EQ(json["multiset"].size() + json["omitted"].get<std::size_t>(), 1'001'000'000U);
}

TEST_F(GammaLimits, TheTimeLimitEndsTheWritingOfAHugeResult) {
  const std::string program =
      "reactions: {r: {replace: Salt, by: Sand}}\nmultiset: [5 of Salt, 1000000000 of Grain, 1000000000 of "
      "Sand]";
  for (const std::string options : {"", "--json", "--format csv", "--all", "--max-steps 1"}) {
    const Outcome outcome = run(program, "--timeout 0.2 " + options + " > /dev/null");
    EXPECT_EQ(outcome.status, 3) << options;
    EXPECT_THAT(outcome.err, HasSubstr("the time limit")) << options;
  }
}

TEST_F(GammaLimits, LongRowsAreWrittenInOrderByAnyNumberOfThreads) {
  const std::string table = numbered(40'000, "{},a\n", "") +
                            numbered(600, "1{:05}," + std::string(10'000, 'b') + "\n", "") +
                            numbered(70'000, "2{:05},c\n", "");
  for (const std::string threads : {"1", "3"})
    EXPECT_TRUE(run_capped("reactions:", input("t.csv", table) + " --format csv --threads " + threads).out ==
                table)
        << threads;
}

TEST_F(GammaLimits, AStageMayHaveManyReactions) {
  const std::string program = "reactions:\n" +
                              numbered(200, "  s{0}: {{replace: S{0}(x), by: [S{1}(x + 1), T{0}]}}\n", "") +
                              numbered(200, "  t{0}: {{replace: [T{0}, T{0}], by: {0}}}\n", "") +
                              "  sum: {replace: [x, y], by: x + y}\nmultiset: [S0(0), S0(5)]";
  for (const std::string schedule : {"auto", "fair", "random", "maximal"})
    EXPECT_EQ(run_capped(program, "--schedule " + schedule).out, "19900\nS200(200)\nS200(205)\n") << schedule;
}

TEST_F(GammaLimits, ReactionsOfOneNameAreToldApart) {
  const std::string program =
      "stages:\n  - r: {replace: A, by: B}\n    r (stage 2): {replace: B, by: C}\n  - r: {replace: "
      "C}\nmultiset: A";
  EXPECT_EQ(run_capped(program, "--json").json()["stats"]["reactions"].size(), 3U);
}

}  // namespace
}  // namespace retort::test
