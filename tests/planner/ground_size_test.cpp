// Formulas and numbers give ground tasks about as large as their text.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/planner/trial.hpp"

namespace retort::planner::test {
namespace {

using enum PlannerShortCut;

PlanResult cheapest(const std::string& text, PlannerSwitches switches = {}) {
  return Trial(text).plan({.search = {.optimal = true, .switches = switches}});
}

TEST(GroundSize, ConditionalEffectsAreNotMultipliedOut) {
  const PlanResult result = Trial(R"(
actions:
  arm(i): {types: {i: 1..100}, forbids: armed(i), gives: armed(i)}
  fire:
    also: [{for: i in 1..100, if: armed(i) and not hit(i), gives: hit(i)}]
initial: []
goal: hit(1..100)
)")
                                .plan({});
  EXPECT_EQ(result.effort.method, Method::ground);
  EXPECT_EQ(result.effort.ground_actions, 101U);
  EXPECT_EQ(result.plans.at(0).steps.size(), 101U);
}

TEST(GroundSize, DisjunctionsAreNotMultipliedOut) {
  const PlanResult result = Trial(R"(
actions:
  paint(i): {takes: bare(i), gives: painted(i)}
  oil(i): {takes: bare(i), gives: oiled(i)}
initial: bare(1..50)
goal: all(i in 1..50, painted(i) or oiled(i))
)")
                                .plan({});
  EXPECT_EQ(result.effort.method, Method::ground);
  EXPECT_EQ(result.effort.ground_actions, 100U);
  EXPECT_EQ(result.plans.at(0).steps.size(), 50U);
  EXPECT_LT(result.effort.search.expanded, 1'000'000U);
}

TEST(GroundSize, AnIntegerInOneFactIsOneVariable) {
  const PlanResult result = cheapest(R"(
actions:
  load(b): {with: [kg, w], needs: 'weight(b, w)', takes: [cargo(kg), out(b)], gives: [cargo(kg + w), in(b)]}
  unload(b): {with: [kg, w], needs: 'weight(b, w)', takes: [cargo(kg), in(b)], gives: [cargo(kg - w), out(b)]}
initial: cargo(0), out(1..4), weight(1, 3), weight(2, 5), weight(3, 7), weight(4, 11)
goal: cargo(18)
)");
  EXPECT_EQ(result.effort.method, Method::ground);
  EXPECT_EQ(result.effort.ground_actions, 8U);
  EXPECT_EQ(result.plans.at(0).steps.size(), 2U);
}

TEST(GroundSize, ADerivedFactBindsVariablesByItsExtent) {
  // `false` has no extent, so with it the definition has none.
  const auto plan_with = [](const std::string& more) {
    std::string roads;
    for (int i = 1; i < 30; ++i) roads += fmt::format(", road({}, {}, {})", i, i - 1, 100 + i);
    return cheapest(
        "derived:\n  way(a, b, km): road(a, b, km) or road(b, a, km)" + more +
        "\nactions:\n  go(a, b): {with: [km], needs: 'way(a, b, km)', takes: at(a), gives: at(b), cost: km}\n"
        "initial: at(0)" +
        roads + "\ngoal: at(2)");
  };
  const PlanResult with = plan_with("");
  const PlanResult without = plan_with(" or false");
  EXPECT_EQ(with.plans.at(0).cost, 203);
  EXPECT_EQ(without.plans.at(0).cost, 203);
  EXPECT_EQ(with.effort.ground_actions, without.effort.ground_actions);
  EXPECT_LT(10 * with.effort.join_attempts, without.effort.join_attempts);
}

TEST(GroundSize, ACountedFactOfAMutexGroupLeavesTheGoalInReach) {
  Trial trial("actions: {go: {takes: b, gives: a}}\ninitial: b\nalways: count(a) < 3\ngoal: a");
  EXPECT_EQ(trial.plan({.search = {.optimal = true, .heuristic = HeuristicKind::patterns}}).plans.size(), 1U);
}

TEST(GroundSize, AnEquationFindsTheNextFact) {
  const std::string corridor =
      "actions: {go(x, y): {takes: at(x), needs: cell(y), if: y == x + 1, gives: at(y)}}\n"
      "initial: at(1), cell(1..300)\ngoal: at(4)";
  const PlanResult with = cheapest(corridor, PlannerSwitches().without(registers));
  const PlanResult without = cheapest(corridor, PlannerSwitches().without(registers).without(equations));
  EXPECT_EQ(with.plans.at(0).steps.size(), 3U);
  EXPECT_EQ(without.plans.at(0).steps.size(), 3U);
  EXPECT_EQ(with.effort.ground_actions, without.effort.ground_actions);
  EXPECT_LT(10 * with.effort.join_attempts, without.effort.join_attempts);
}

TEST(GroundSize, ARepeatedStepLeadsStraightToALargeNumber) {
  const PlanResult result = Trial(R"(
(define (domain d) (:functions (x) (y))
  (:action up :parameters () :effect (increase (x) 1))
  (:action down :parameters () :effect (decrease (x) 1))
  (:action wander :parameters () :effect (increase (y) 1)))
(define (problem p) (:domain d) (:init (= (x) 0) (= (y) 0)) (:goal (>= (- (x) (y)) 5000)))
)")
                                .plan({.search = {.heuristic = HeuristicKind::ff}});
  EXPECT_EQ(result.plans.at(0).steps.size(), 5000U);
  EXPECT_LT(result.effort.search.expanded, 100'000U);
}

}  // namespace
}  // namespace retort::planner::test
