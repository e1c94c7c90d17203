#include <gmock/gmock.h>

#include "planner/validation/plan_file.hpp"
#include "tests/planner/trial.hpp"

namespace retort::planner::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// The actions `b` and `remove` are named like words in the planners' chatter.
constexpr const char* errand_task = R"(
(define (domain d) (:requirements :strips) (:predicates (at ?x) (done))
  (:action go :parameters (?from ?to) :precondition (at ?from) :effect (and (not (at ?from)) (at ?to)))
  (:action b :effect (done))
  (:action remove :parameters (?x) :effect (not (at ?x))))
(define (problem t) (:objects home shop) (:init (at home)) (:goal (and (at shop) (done))))
)";

class PlanFiles : public testing::Test {
 protected:
  /// Each plan as "go home shop, b", in small letters.
  std::vector<std::string> plans_in(const std::string& text) {
    std::vector<std::string> plans;
    for (const WrittenPlan& plan :
         read_plans(trial_.context.sources.add("plan", text), trial_.problem, trial_.context)) {
      std::string& spelled = plans.emplace_back();
      for (const WrittenStep& step : plan.steps) {
        spelled += (spelled.empty() ? "" : ", ") + step.name;
        for (const std::string& argument : step.arguments) spelled += ' ' + argument;
      }
      for (char& c : spelled) c = static_cast<char>(std::tolower(c));
    }
    return plans;
  }

  void expect_errand(const std::string& text, std::size_t plans = 1) {
    EXPECT_EQ(plans_in(text), std::vector<std::string>(plans, "go home shop, b")) << text;
    EXPECT_EQ(trial_.verdict_on(text), "valid") << text;
    EXPECT_THAT(trial_.warnings(), testing::IsEmpty()) << text;
  }

  std::string refusal(const std::string& text) {
    try {
      return "not refused: " + trial_.verdict_on(text);
    } catch (const Error& error) {
      return std::to_string(error.diagnostics().front().line) + ": " + error.what();
    }
  }

  Trial trial_{errand_task};
};

TEST_F(PlanFiles, StepsInManyLayouts) {
  expect_errand("(go home ; from here\n    shop\n)\n(\nb)");
  expect_errand("go(home,\n   shop)\nb()");
  expect_errand("['(go home shop)', '(b)']");
  expect_errand("['go home shop', 'b']");
  expect_errand("[\n  \"(go home shop)\",\n  \"(b)\"\n]");
  expect_errand("```\n1) go home shop\n2) b\n```");
  expect_errand("(go home shop) ; solution found!\n(b)\n; plan found: 2 steps");
}

TEST_F(PlanFiles, OfFf) {
  const std::string head =
      "\nff: parsing domain file\ndomain 'D' defined\n ... done.\n\nCueing down from goal distance:    2 "
      "into "
      "depth [1]\n                1            [1]\n                0\n\nff: found legal plan as follows\n\n";
  const std::string steps = "step    0: GO HOME SHOP\n        1: B\n";
  const std::string tail =
      "\ntime spent:    0.00 seconds instantiating 7 easy\n     0.00 seconds total time\n";
  expect_errand(head + steps + tail);
  expect_errand(head + steps + "plan cost: 2.000000\n" + tail);
  expect_errand(steps + tail);
}

TEST_F(PlanFiles, OfFastDownwardAndLama) {
  const std::string head =
      "INFO     Running translator.\nParsing...\nParsing: [0.000s CPU]\n3 relevant atoms\nDone!\n";
  const std::string search =
      "[t=0.01s, 9 KB] f = 2, 1 evaluated, 0 expanded\n[t=0.01s, 9 KB] Solution found!\n"
      "[t=0.01s, 9 KB] Actual search time: 0.0001s\ngo home shop (1)\nb  (1)\n"
      "[t=0.01s, 9 KB] Plan length: 2 step(s).\n[t=0.01s, 9 KB] Plan cost: 2\n";
  const std::string tail = "Solution found.\nRemove intermediate file output.sas\nsearch exit code: 0\n";
  expect_errand(head + search + tail);
  expect_errand(head + search + search + tail, 2);
  expect_errand("go home shop (10)\nb (1)\n");
  expect_errand("Solution found!\ngo home shop\nb\nPlan length: 2 step(s), cost: 2.\n");
}

TEST_F(PlanFiles, OfLpg) {
  expect_errand(
      "Parsing domain file:  domain 'D' defined ... done.\nSearching ('.' = every 50 search steps):\n"
      " solution found: \n\nPlan computed:\n   Time: (ACTION) [action Duration; action Cost]\n"
      " 0.0000: (GO HOME SHOP) [D:1.00; C:1.00]\n 0.0000: (B) [D:1.00; C:1.00]\n\nMETRIC_VALUE = 2.00\n"
      "Solution number: 1\nTotal time:      0.01\nActions:         2\n");
  expect_errand(
      "\n; Version LPG-td-1.4\n; Search time 0.01\n\n1.0003:   (B) [1]\n0.0002:   (GO HOME SHOP) [1]\n");
}

TEST_F(PlanFiles, OfEnhsp) {
  expect_errand(
      "Domain parsed\nGrounding..\n|F|:3\n g(n)= 1.0 h(n)=1.0\nProblem Solved\n\nFound Plan:\n"
      "0.0: (go home shop)\n1.0: (b)\n\nPlan-Length:2\nMetric (Search):2.0\n");
}

TEST_F(PlanFiles, OfPopfAndOptic) {
  const std::string head =
      "Number of literals: 3\nConstructing lookup tables: [10%] [20%]\nb (1.000 | 0.000)";
  const std::string steps = "; Time 0.00\n0.000: (go home shop)  [0.001]\n0.001: (b)  [0.001]\n";
  expect_errand(head + ";;;; Solution Found\n" + steps);
  expect_errand(head + "(G)\n; Plan found with metric 0.001\n" + steps +
                    "\n * All goal deadlines now no later than 0.001\n\nResorting to best-first search\n"
                    "b (1.000 | 0.000)(G)\n;;;; Solution Found\n" +
                    steps,
                2);
  expect_errand(";;;; Solution Found\n" + steps);
}

TEST_F(PlanFiles, OfMadagascar) {
  expect_errand(
      "Madagascar 0.99999\nHorizon 5: 30 variables\nSAT (1 decisions 0 conflicts)\nPLAN FOUND: 5 steps\n"
      "STEP 0.9: go(home,shop)\nSTEP 0.10: b()\n2 actions in the plan.\nt val conflicts decisions\n5 1 0 "
      "1\n");
  expect_errand("0 : (go home shop)\n1 : (b)\n");
  EXPECT_EQ(trial_.verdict_on("STEP 0: go(home,home) go(home,shop) b()"), "valid");
}

TEST_F(PlanFiles, OfPythonPlanners) {
  const std::string pyperplan = "2020-11-30 18:25:59,441 INFO     Plan length: 2\n";
  expect_errand(pyperplan + "(go home shop)\n(b)\n");
  EXPECT_THAT(refusal(pyperplan), HasSubstr("holds no steps"));
  expect_errand(
      "status: SOLVED_SATISFICING\nengine: Tamer\nplan: SequentialPlan:\n    go(home, shop)\n    b\n");
  expect_errand("TimeTriggeredPlan:\n    0.0: go(home, shop) [1.0]\n    1.01: b\n");
  expect_errand("Pyperplan returned: [go(home, shop), b]\n");
}

TEST_F(PlanFiles, OfRetort) {
  const std::string warning = "p.pddl:1:2: warning: a slip\n  (b)\n   ^\n";
  const std::string plan = R"x({"steps":["(go home shop)","(b)"],"cost":2})x";
  expect_errand(warning + "(go home shop)\n(b)\n; cost = 2 (unit cost)\n2 steps, cost 2: a cheapest plan\n");
  expect_errand(plan);
  expect_errand(warning + R"({"plans":[)" + plan + ",\n" + plan + R"(],"status":"solved"})", 2);
  EXPECT_THAT(refusal(R"({"status":"unsolvable","plans":[]})"), HasSubstr("holds no plan"));
  EXPECT_THAT(trial_.verdict_on("{\"steps\": [\n\"(b)\",\n\"(go shop home)\"]}"), HasSubstr("3: step 2"));

  Trial blocks("domain: blocksworld\ninitial: [[a, b]]\ngoal: [[a], [b]]");
  EXPECT_EQ(
      blocks.verdict_on("   [b]\n   [a]\n  ─────\n\nunstack(b, a)\nputdown(b)\n\n   [a] [b]\n  ─────────\n"),
      "valid");
}

TEST_F(PlanFiles, WhatCannotBeReadIsNoInvalidPlan) {
  EXPECT_THAT(refusal("Here is the plan:\n(b)"), HasSubstr("1: expected a step"));
  EXPECT_THAT(refusal("(b)\nThat is all"), HasSubstr("2: this is no step"));
  EXPECT_THAT(refusal("Plan\n(b)"), HasSubstr("1: this is no step"));
  EXPECT_THAT(refusal("(go home shop\n(b)"), HasSubstr("1: expected the step's ')'"));
  EXPECT_THAT(refusal("Found Plan:\n0.0: (go home\n1.0: (b)"), HasSubstr("expected a step"));
  EXPECT_THAT(refusal("ff: goal can be simplified to FALSE. No plan will solve it"),
              HasSubstr("holds no steps"));
}

TEST_F(PlanFiles, AWrongStepIsInvalidWhereverItStands) {
  EXPECT_THAT(trial_.verdict_on("(b)\nfly home shop"), HasSubstr("2: step 2: there is no action 'fly'"));
  EXPECT_THAT(trial_.verdict_on("Solution found!\nfly away (1)\nb (1)"), HasSubstr("no action 'fly'"));
  EXPECT_THAT(trial_.verdict_on("ff: found legal plan as follows\nstep 0: GO SHOP HOME"),
              HasSubstr("needs (at shop)"));
}

TEST_F(PlanFiles, NoPossibleStepIsLeftOutInSilence) {
  for (const char* text : {"(b)\nFound Plan:\n(go home shop)",
                           "Found Plan:\n(go home shop)\nPlan-Length:1\nb", "(go home shop)\n(b) | (b)"}) {
    EXPECT_THAT(plans_in(text), ElementsAre("go home shop"));
    EXPECT_THAT(trial_.warnings(), ElementsAre(HasSubstr("reads as a step, but is left out"))) << text;
  }
  EXPECT_THAT(plans_in("Found Plan:\n(b)\nwait a while\n(b)"), ElementsAre("b, b"));
  EXPECT_THAT(trial_.warnings(), ElementsAre(HasSubstr("stands among the steps")));
}

TEST_F(PlanFiles, TimesAreSortedAsNumbers) {
  expect_errand("10: (b)\n9: (go home shop)");
  expect_errand("0.5: (b) [0.1]\n0.25: (go home shop) [7]");
  expect_errand("1.00000000000000000002: (b) 1e-3: (go home shop)");
  expect_errand("step 2: b\nstep 1: go home shop");
  expect_errand("2:\n  (b)\n1:\n  (go home shop)");
}

TEST_F(PlanFiles, ClockTimes) {
  expect_errand("09:30: (go home shop)\n10:00: (b)");
  expect_errand("10:00: (b)\n9:30: (go home shop)");
  expect_errand("10:00 b\n09:30 go home shop");
  expect_errand("00:01:00: (b)\n00:00:59.5: (go home shop)");
  expect_errand("9:30:01\n(b)\n9:30\n(go home shop)");
  EXPECT_THAT(trial_.verdict_on("9:30: (go home shop)\n09:30:00: (remove home)"),
              HasSubstr("cannot both happen"));
  for (const std::string time : {"9:5", "9:60", "9:300", "9.5:30", "9:30.5", "9:30:61", "1:00:00:00"})
    EXPECT_THAT(refusal(time + ": (b)"), HasSubstr("'" + time + "' is no time"));
  EXPECT_THAT(refusal("9:30: (b)\n10: (b)"), HasSubstr("2: only one of the times 9:30 and 10"));
}

TEST_F(PlanFiles, ANumberInBracketsBeforeAStepIsItsTime) {
  expect_errand("[2.0] b\n[1.0] go home shop");
  expect_errand("[2]: (b) [1]\n[1]: (go home shop) [5]");
  expect_errand("[10:00] (b) [09:30] (go home shop)");
  expect_errand("(go home shop) [2] (b) [1]");
  expect_errand("(go home shop)\n[2]\n(b)\n[1]");
  expect_errand("1: [9] (go home shop)\n2: [3] (b)");
}

TEST_F(PlanFiles, StepsWithoutTimesStayInPlace) {
  expect_errand("1. (go home shop)\n1. (b)");
  expect_errand("(go home shop)\n0: (b)");
  EXPECT_THAT(plans_in("2. (b)\n1. (go home shop)"), ElementsAre("b, go home shop"));
  EXPECT_THAT(trial_.warnings(), ElementsAre(HasSubstr("in the order written")));
  EXPECT_THAT(refusal("2: (b)\n1: (b)\n(b)"), HasSubstr("2: the time 1 is not after the 2"));
  EXPECT_THAT(refusal("1: (b)\n(b)\n1: (b)"), HasSubstr("their order cannot be told"));
}

TEST(PlanFilesInYaml, ANumberInParenthesesIsAnArgumentWhereOneIsTaken) {
  Trial trial("actions: {pay(n): {takes: owe(n)}, rest: {gives: calm}}\ninitial: owe(3)\ngoal: calm");
  EXPECT_EQ(trial.verdict_on("pay (3)\nrest (1)"), "valid");
}

}  // namespace
}  // namespace retort::planner::test
