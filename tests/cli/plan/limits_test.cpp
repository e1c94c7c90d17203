// The limits on planning and certificates in docs/limits.md, each met under a cap on memory and time.

#include <filesystem>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"
#include "tests/support/text.hpp"

namespace retort::test {
namespace {

using testing::HasSubstr;

std::string with_action(const std::string& body, const std::string& initial = "a",
                        const std::string& goal = "b") {
  return "actions:\n  go: {" + body + "}\ninitial: [" + initial + "]\ngoal: [" + goal + "]\n";
}

std::string with_pddl_action(const std::string& parts, const std::string& goal = "(b)") {
  return "(define (domain d) (:action go " + parts + "))\n(define (problem p) (:objects o) (:goal " + goal +
         "))";
}

struct PlanLimits : testing::Test {
  Outcome run(const std::string& command, const std::string& text) const {
    return retort(command + " --max-memory 3G --timeout 200 " + folder.write("problem", text));
  }

  Scratch folder;
};

struct PlanLimit {
  std::int64_t most;
  std::string (*problem)(std::int64_t size);
  const char* cause;
  int status = 2;
  const char* command = "plan";
};

TEST_F(PlanLimits, EachIsReachedAndThenRefused) {
  using Size = std::int64_t;
  const std::vector<PlanLimit> rows = {
      {2000,
       [](Size n) {
         return with_pddl_action(":effect (b)",
                                 numbered(n - 3, "(and ", "") + "(b)" + std::string(n - 3, ')'));
       },
       "nest at most 2000 deep"},
      {900, [](Size n) { return with_action("gives: [b, " + numbered(n - 1, "f{0}") + "]"); },
       "at most 900 facts"},
      {900,
       [](Size n) { return with_pddl_action(":effect (and (b) " + numbered(n - 1, "(f{0})", " ") + ")"); },
       "at most 900 facts"},
      {900, [](Size n) { return with_action("gives: b, with: [" + numbered(n, "x{0}") + "]", "a(o)"); },
       "at most 900 variables"},
      {900,
       [](Size n) { return with_pddl_action(":parameters (" + numbered(n, "?x{0}", " ") + ") :effect (b)"); },
       "at most 900 parameters"},
      {1'000'000'000, [](Size n) { return with_action("takes: a, gives: b", fmt::format("{} of a", n)); },
       "at most 1000000000"},
      {1'000'000'000,
       [](Size n) { return with_action("takes: a, gives: b", fmt::format("a, {} of a", n - 1)); },
       "at most 1000000000 copies"},
      {1'000'000'000'000, [](Size n) { return with_action(fmt::format("gives: b, cost: {}", n)); },
       "at most 1000000000000"},
      {1'000'000'000'000, [](Size n) { return with_action(fmt::format("gives: b, cost: {} + 1", n - 1)); },
       "from 0 to 1000000000000", 4},
      {400, [](Size n) { return with_action("gives: b, cost: 0." + std::string(n, '1')); },
       "at most 400 decimal places"},
      {1'000'000, [](Size n) { return with_action("gives: b", fmt::format("{} of a", n)); },
       "holds over 1000000", 2, "plan --emit"},
  };
  for (const PlanLimit& row : rows) {
    const Outcome within = run(row.command, row.problem(row.most));
    EXPECT_EQ(within.status, 0) << row.cause << '\n' << within.err;
    const Outcome beyond = run(row.command, row.problem(row.most + 1));
    EXPECT_EQ(beyond.status, row.status) << row.cause;
    EXPECT_THAT(beyond.err, HasSubstr(row.cause));
  }
}

TEST_F(PlanLimits, TheGeneralEnginesListOnlySoManyFacts) {
  const Outcome outcome = run("plan --engine narrowing", with_action("takes: a, gives: b", "1000001 of a"));
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("holds over 1000000"));
}

TEST_F(PlanLimits, AMillionPlansMayBeAskedFor) {
  const std::string problem = with_action("takes: a, gives: b");
  EXPECT_THAT(run("plan --plans 1000000", problem).err, HasSubstr("the only plan"));
  const Outcome outcome = run("plan --plans 1000001", problem);
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("1000000"));
}

TEST_F(PlanLimits, GroundingEnds) {
  const Outcome outcome =
      run("plan", "objects: [" + numbered(171, "o{0}") + "]\n" + with_action("with: [x, y, z], gives: b"));
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("at 'go' it passes 5000000 ground actions"));
}

TEST_F(PlanLimits, HundredsOfPatternsAreJoined) {
  const std::string body = "with: [x300, " + numbered(300, "x{0}") + "], takes: [" +
                           numbered(300, "p(x{0}, x{1})") + "], gives: [b]";
  const std::string grow = "  grow: {takes: a, gives: 'p(o299, o300)'}\ninitial:";
  std::string problem = with_action(body, "a, " + numbered(299, "p(o{0}, o{1})"));
  problem.replace(problem.find("initial:"), 8, grow);
  EXPECT_EQ(run("plan", problem).out, "grow\ngo\n");
}

TEST_F(PlanLimits, NoCertificateIsWrittenBeyondALimit) {
  const std::string path = folder.path("plan.cbpv");
  const std::string long_names = "actions: {go: {with: x, takes: a(x), gives: b}}\ninitial: 3000 of a(" +
                                 std::string(100'000, 'o') + ")\ngoal: 3000 of b";
  const std::string wide =
      with_action("takes: [" + numbered(500, "f({0}0)") + "], gives: b",
                  numbered(500, "f({0}0), f({0}1), f({0}2), f({0}3), f({0}4), f({0}5), f({0}6), f({0}7)"));
  for (const auto& [problem, cause] :
       {std::pair(long_names, "larger than 256 MiB"), std::pair(wide, "where 1900 are allowed")}) {
    const Outcome outcome = run("plan --certificate " + path, problem);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr(cause));
    EXPECT_FALSE(std::filesystem::exists(path));
  }
}

TEST_F(PlanLimits, AStepLimitKeepsALongPlanWhole) {
  const std::string problem = with_action("takes: a, gives: b", "300000 of a", "300000 of b");
  const Outcome outcome = run("plan --mutation indexed --optimal --plans 2 --max-steps 300000", problem);
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(std::ranges::count(outcome.out, '\n'), 300'000);
  EXPECT_THAT(outcome.err, HasSubstr("step limit"));
}

}  // namespace
}  // namespace retort::test
