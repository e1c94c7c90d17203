// Parameters, tables and metrics, as a user gives them to `plan`, `validate` and `bench`.

#include <gmock/gmock.h>

#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

namespace retort::test {
namespace {

using testing::HasSubstr;

constexpr const char* roads = R"(tables: {road: roads.csv}
parameters: {end: c}
actions:
  go(x, y): {with: [km], takes: at(x), needs: 'road(x, y, km)', gives: at(y), cost: km}
initial: at(a)
goal: at(end)
)";

TEST(PlanParameters, AreSetFromTheCommandLine) {
  const std::string hanoi = "configs/planner/hanoi.yaml";
  EXPECT_EQ(retort("plan --json --set discs=5 " + hanoi).json()["plans"][0]["cost"], 31);
  EXPECT_EQ(shell("retort plan --set discs=2 " + hanoi + " | retort validate --plan - --set discs=2 " + hanoi)
                .status,
            0);
  EXPECT_EQ(shell("retort plan --set discs=2 " + hanoi + " | retort validate --plan - " + hanoi).status, 1);
  const Outcome unknown = retort("plan --set disks=5 " + hanoi);
  EXPECT_EQ(unknown.status, 2);
  EXPECT_THAT(unknown.err, HasSubstr("there is no parameter 'disks'"));
}

TEST(PlanParameters, AreSweptByBench) {
  const Outcome outcome = retort("bench configs/planner/hanoi.yaml --set discs=2,3 --json");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, testing::AllOf(HasSubstr("cost 3, cheapest"), HasSubstr("cost 7, cheapest")));
}

TEST(PlanTables, GiveInitialFacts) {
  const Scratch scratch;
  const std::string problem = scratch.write("roads.yaml", roads);
  scratch.write("roads.csv", "from,to,km\na,b,1.5\nb,c,2\na,c,4\n");
  EXPECT_EQ(retort("plan --json " + problem).json()["plans"][0]["cost"], 3.5);
  const std::string other = scratch.write("other.csv", "a,\"Hay, on Wye\",7\n");
  EXPECT_EQ(retort("plan " + problem + " --set 'end=\"Hay, on Wye\"' --input road=" + other).out,
            "go(a, \"Hay, on Wye\")\n");
}

TEST(PlanTables, ThatNothingAsksForAreRefused) {
  const Outcome outcome = retort("plan configs/planner/van.yaml --input roads=configs/planner/van-roads.csv");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("no table or fact 'roads'; did you mean 'road'?"));
}

TEST(PlanTables, OfTheWrongWidthAreRefused) {
  const Scratch scratch;
  const std::string problem = scratch.write("roads.yaml", roads);
  for (const auto& [rows, error] :
       {std::pair{"a,b,1\nb,c\n", "roads.csv:2:1: error: this row has 2 cells, but the table has 3 columns"},
        std::pair{"a,1\nb,2\n",
                  "roads.csv:1:1: error: this table has 2 columns, but 'road' has 3 arguments"}}) {
    scratch.write("roads.csv", rows);
    const Outcome outcome = retort("plan " + problem);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr(error));
  }
}

std::string market(const std::string& metric) {
  return R"((define (domain d) (:requirements :fluents) (:predicates (done)) (:functions (cash))
  (:action cab :parameters () :effect (and (done) (decrease (cash) 7.5)))
  (:action bus :parameters () :effect (and (done) (decrease (cash) 2))))
(define (problem p) (:domain d) (:init (= (cash) 10)) (:goal (done)) (:metric )" +
         metric + "))";
}

TEST(PlanMetric, IsGivenBesideTheCost) {
  const Scratch scratch;
  const nlohmann::json result =
      retort("plan --optimal --json " + scratch.write("m.pddl", market("maximize (cash)"))).json();
  EXPECT_EQ(result["plans"][0]["steps"][0], "(bus)");
  EXPECT_EQ(result["plans"][0]["cost"], 2);
  EXPECT_EQ(result["metric"], 8);
}

TEST(PlanMetric, ThatAStepImprovesHasNoCheapestPlan) {
  const Scratch scratch;
  const std::string task = scratch.write("m.pddl", market("minimize (cash)"));
  EXPECT_EQ(retort("plan --optimal " + task).status, 2);
  const nlohmann::json quick = retort("plan --json " + task).json();
  EXPECT_EQ(quick["status"], "solved");
  EXPECT_EQ(quick["optimal"], false);
}

TEST(PlanEmit, OfAProblemWithFormulasSolvesToItsPlan) {
  const Scratch scratch;
  const std::string program = scratch.path("porter.acrwl");
  ASSERT_EQ(retort("plan tests/planner/certificate/form2/porter.yaml --emit -o " + program).status, 0);
  EXPECT_THAT(retort("solve --answers 1 " + program).out,
              HasSubstr("plan = [Lift(Lamp), Lift(Vase), Walk(Hall, Attic)]"));
}

}  // namespace
}  // namespace retort::test
