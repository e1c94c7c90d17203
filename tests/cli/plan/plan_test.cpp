#include <filesystem>
#include <map>

#include <gmock/gmock.h>

#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

namespace retort::test {
namespace {

using testing::HasSubstr;

constexpr const char* ferry = "configs/planner/ferry-problem.pddl configs/planner/ferry-domain.pddl";
constexpr const char* tanker = "configs/planner/tanker-domain.pddl configs/planner/tanker-problem.pddl";

/// The least cost of each example that has a plan, by its files.
std::map<std::string, double> solvable_examples() {
  std::map<std::string, double> costs{{ferry, 19}, {tanker, 4.075}};
  for (const auto& [name, cost] : std::map<std::string, double>{{"bridge", 17},
                                                                {"doubling", 10},
                                                                {"hanoi", 15},
                                                                {"jugs", 7},
                                                                {"lift", 17.5},
                                                                {"paper", 6},
                                                                {"pipes", 8},
                                                                {"river", 7},
                                                                {"sussman", 6},
                                                                {"van", 30.415},
                                                                {"vault", 13},
                                                                {"workshop", 20.5}}) {
    costs["configs/planner/" + name + ".yaml"] = cost;
  }
  return costs;
}

TEST(PlanCommand, EveryExampleChecks) {
  std::size_t files = 0;
  for (const auto& entry : std::filesystem::directory_iterator(project_path("configs/planner"))) {
    if (entry.path().extension() == ".csv") continue;
    const Outcome outcome = retort("check " + entry.path().string());
    EXPECT_EQ(outcome.err, entry.path().string() + ": ok\n");
    ++files;
  }
  EXPECT_EQ(files, solvable_examples().size() + 4);  // And three domains, and the picnic.
}

TEST(PlanCommand, EveryExampleHasItsCheapestPlanWhichValidates) {
  for (const auto& [files, cost] : solvable_examples()) {
    for (const char* options : {"", " --optimal --engine narrowing", " --optimal --mutation distinct"}) {
      const nlohmann::json result = retort("plan --json " + files + options).json();
      EXPECT_EQ(result["plans"][0]["cost"], cost) << files << options;
      EXPECT_EQ(result["optimal"], true) << files << options;
    }
    const Outcome checked = shell(std::string("retort plan --plans 2 ")
                                      .append(files)
                                      .append(" | retort validate --plan - ")
                                      .append(files));
    EXPECT_EQ(checked.status, 0) << files << checked.err;
    EXPECT_EQ(std::ranges::count(checked.out, '\n'), 2) << files;
  }
}

TEST(PlanCommand, PrintsOneStepALine) {
  const Outcome outcome = retort("plan configs/planner/sussman.yaml");
  EXPECT_EQ(outcome.out,
            "unstack(b3, b1)\nputdown(b3)\npickup(b2)\nstack(b2, b3)\npickup(b1)\nstack(b1, b2)\n");
  EXPECT_EQ(outcome.err, "6 steps, cost 6: a cheapest plan\n");
  EXPECT_THAT(retort(std::string("plan ") + ferry).out, testing::EndsWith(")\n; cost = 19 (general cost)\n"));
}

TEST(PlanCommand, WhatIsEmittedSolvesToAPlanOfTheSameLength) {
  const Scratch scratch;
  for (const std::string files :
       {"configs/planner/paper.yaml", "configs/planner/bridge.yaml", "configs/planner/river.yaml"}) {
    ASSERT_EQ(retort("plan --emit -o " + scratch.path("emitted.acrwl") + ' ' + files).status, 0);
    const std::string plan =
        retort("solve --answers 1 --json " + scratch.path("emitted.acrwl")).json()["answers"][0]["plan"];
    EXPECT_EQ(std::ranges::count(plan, '('),
              retort("plan --json " + files).json()["plans"][0]["steps"].size())
        << plan;
  }
}

TEST(PlanCommand, EachStrategyReallyRuns) {
  const auto mutations = [](const std::string& strategy) {
    return retort("plan configs/planner/workshop.yaml --explore --json --mutation " + strategy)
        .json()["stats"]["mutations"];
  };
  EXPECT_GT(mutations("swap"), mutations("scan"));
  EXPECT_GT(mutations("scan"), mutations("distinct"));
  EXPECT_GT(mutations("distinct"), mutations("indexed"));
}

TEST(PlanCommand, ExitCodes) {
  const Outcome unsolvable = retort("plan configs/planner/picnic.yaml --json");
  EXPECT_EQ(unsolvable.status, 1);
  EXPECT_EQ(unsolvable.json()["status"], "unsolvable");
  EXPECT_THAT(unsolvable.json()["reason"].get<std::string>(), HasSubstr("needs match"));

  const Outcome stopped = retort("plan configs/planner/doubling.yaml --explore --max-steps 50 --json");
  EXPECT_EQ(stopped.status, 3);
  EXPECT_EQ(stopped.json()["status"], "limit");

  EXPECT_EQ(shell("echo 'pickup(b1)' | retort validate configs/planner/sussman.yaml --plan -").status, 1);
  EXPECT_EQ(retort("validate configs/planner/sussman.yaml").status, 2);
  EXPECT_EQ(retort("plan configs/planner/sussman.yaml --optimal --heuristic ff").status, 2);
  EXPECT_EQ(retort("plan configs/planner/sussman.yaml configs/planner/ferry-domain.pddl").status, 2);
}

TEST(PlanCommand, ALimitKeepsThePlansFoundSoFar) {
  const Outcome outcome =
      retort("plan configs/planner/paper.yaml --mutation indexed --plans 1000 --max-steps 300 --json");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.json()["plans"][0]["cost"], 6);
  EXPECT_THAT(outcome.err, HasSubstr("step limit"));
}

TEST(PlanCommand, TraceShowsWhatEachStepTakesAndGives) {
  EXPECT_THAT(retort("plan configs/planner/workshop.yaml --trace").err,
              HasSubstr(". fell, cost 4\n   takes tree\n   gives 2 of log\n"));
}

}  // namespace
}  // namespace retort::test
