#include <array>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/planner/trial.hpp"

namespace retort::planner::test {
namespace {

using testing::HasSubstr;

std::string switches_task(const std::string& init, const std::string& goal = "(and)") {
  return fmt::format(
      "(define (domain d) (:requirements :strips) (:predicates (p))\n"
      "(:action need :precondition (p)) (:action forbid :precondition (not (p)))\n"
      "(:action add :effect (p)) (:action delete :effect (not (p))))\n"
      "(define (problem t) (:init {}) (:goal {}))",
      init, goal);
}

TEST(OneTime, EveryPairOfUsesFollowsPddl21) {
  constexpr std::array<std::string_view, 4> uses{"need", "forbid", "add", "delete"};
  for (const bool holds : {false, true}) {
    Trial trial(switches_task(holds ? "(p)" : ""));
    for (const std::string_view a : uses) {
      for (const std::string_view b : uses) {
        const bool is_valid = a == b && a != (holds ? "forbid" : "need");
        EXPECT_EQ(trial.verdict_on(fmt::format("1: ({})\n1.0: ({})", a, b)) == "valid", is_valid)
            << a << b << holds;
      }
    }
  }
}

TEST(OneTime, TheMessageNamesBothSteps) {
  EXPECT_EQ(Trial(switches_task("(p)")).verdict_on("1: (need)\n1: (delete)"),
            "2: step 2, (delete), and step 1, (need), cannot both happen at time 1: (need) needs (p), which "
            "(delete) deletes");
  for (const char* plan : {"1: (add)\n1: (need)", "1: (need)\n1: (add)", "1: (need) (add)"})
    EXPECT_THAT(Trial(switches_task("")).verdict_on(plan), HasSubstr("(need) needs (p), which (add) adds"));
  EXPECT_THAT(Trial(switches_task("(p)")).verdict_on("1: (delete)\n1: (forbid)"),
              HasSubstr("(forbid) forbids (p), which (delete) deletes"));
}

TEST(OneTime, AFactThatTwoStepsAddIsThereOnce) {
  Trial trial(switches_task("", "(not (p))"));
  EXPECT_EQ(trial.verdict_on("0: (add)\n0: (add)\n1: (need)\n2: (delete)\n2: (delete)\n3: (forbid)"),
            "valid");
}

TEST(OneTime, CountedFactsMustSufficeForAll) {
  const auto verdict = [](int coins, const std::string& plan) {
    return Trial(fmt::format(
                     "actions: {{buy: {{takes: 2 of coin}}, show: {{needs: coin}}, earn: {{gives: coin}}, "
                     "beg: {{forbids: coin}}}}\ninitial: x, {} of coin\ngoal: x",
                     coins))
        .verdict_on(plan);
  };
  EXPECT_EQ(verdict(4, "1: buy\n1: buy"), "valid");
  EXPECT_THAT(verdict(3, "1: buy\n1: buy"), HasSubstr("want 4, and there is only 3"));
  EXPECT_EQ(verdict(1, "1: show\n1: show\n1: earn"), "valid");
  EXPECT_EQ(verdict(3, "1: show\n1: buy\n1: show"), "valid");
  EXPECT_THAT(verdict(2, "1: show\n1: buy"), HasSubstr("show needs coin, which buy takes"));
  EXPECT_THAT(verdict(1, "1: earn\n1: buy"), HasSubstr("buy needs coin, which earn gives"));
  EXPECT_THAT(verdict(0, "1: beg\n1: earn"), HasSubstr("beg forbids coin, which earn gives"));
}

TEST(OneTime, WhatIsTakenAndGivenBackIsNotShared) {
  Trial trial(
      "actions: {bake(x, y): {takes: oven(x), needs: oven(y), gives: [oven(x), loaf]}}\n"
      "initial: oven(a), oven(b), oven(c)\ngoal: 2 of loaf");
  EXPECT_EQ(trial.verdict_on("1: bake(a, c)\n1: bake(b, c)"), "valid");
  EXPECT_EQ(trial.verdict_on("1: bake(a, b)\n2: bake(a, c)"), "valid");
  EXPECT_THAT(trial.verdict_on("1: bake(a, b)\n1: bake(a, c)"), HasSubstr("bake(a, b) takes oven(a)"));
}

TEST(OneTime, HiddenVariablesAreChosenSoAsNotToInterfere) {
  Trial trial(
      "actions: {drop: {with: x, takes: has(x)}, look: {with: x, needs: has(x)}, use(x): {takes: has(x)}}\n"
      "initial: has(a), has(b), has(c), calm\ngoal: calm");
  for (const std::string last : {"use(a)", "use(b)", "use(c)"}) {
    EXPECT_EQ(trial.verdict_on("1: drop\n1: look\n1: " + last), "valid");
    EXPECT_EQ(trial.verdict_on("1: drop\n1: drop\n2: " + last), "valid");
  }
  EXPECT_THAT(trial.verdict_on("1: drop\n1: drop\n1: look\n1: drop"), HasSubstr("cannot both happen"));
}

TEST(OneTime, StepsMayAddToOneFluentButNotReadIt) {
  Trial trial(R"((define (domain d) (:functions (x))
  (:action one :effect (increase (x) 1)) (:action two :effect (increase (x) 2))
  (:action double :effect (scale-up (x) 2)) (:action look :precondition (< (x) 9)))
(define (problem t) (:init (= (x) 0)) (:goal (and))))");
  EXPECT_EQ(trial.verdict_on("1: (one)\n1: (two)"), "valid");
  for (const char* plan : {"1: (one)\n1: (double)", "1: (one)\n1: (look)", "1: (look)\n1: (two)"})
    EXPECT_THAT(trial.verdict_on(plan), HasSubstr("cannot both happen at time 1")) << plan;
}

}  // namespace
}  // namespace retort::planner::test
