#include "planner/lifted/costs.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "planner/input/decimal.hpp"
#include "planner/rounding.hpp"
#include "tests/planner/trial.hpp"

namespace retort::planner::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// One step must be followed by either of two others.
std::string fork_costing(const std::string& first, const std::string& left, const std::string& right) {
  return fmt::format(
      "actions:\n  first: {{takes: a, gives: b, cost: {}}}\n  left: {{takes: b, gives: c, cost: {}}}\n"
      "  right: {{takes: b, gives: c, cost: {}}}\ninitial: a\ngoal: c",
      first, left, right);
}

std::string cheapest_cost(Trial& trial, const PlanOptions& options = {.search = {.optimal = true}}) {
  return spell_cost(trial.problem, trial.plan(options).plans.at(0));
}

TEST(Decimals, AreTheSameHoweverWritten) {
  for (const char* text : {".5", "+0.50", "5e-1", "0.05E+1", "500.e-3"})
    EXPECT_EQ(Decimal::parse(text).value().scaled(2), "50") << text;
  EXPECT_EQ(Decimal::parse("-0.0e9").value(), Decimal::parse("0").value());
  for (const char* text : {"", ".", "-", "e5", "1e", "1e1.5", "1.2.3", "--1", "4km", "1,5", "inf"})
    EXPECT_FALSE(is_decimal(text)) << text;
}

TEST(Decimals, AreOrderedExactly) {
  const std::vector<const char*> rising = {
      "-10", "-9.5", "0", "1e-400", "0.1", "0.10000000000000000001", "9", "10", "1e99999999999999999999"};
  for (std::size_t i = 1; i < rising.size(); ++i)
    EXPECT_TRUE(Decimal::parse(rising[i - 1]).value() < Decimal::parse(rising[i]).value()) << rising[i];
}

TEST(Costs, ExponentsNeedNoRounding) {
  Trial trial(fork_costing("1.0e-05", "2.5E3", "1e+2"));
  EXPECT_EQ(cheapest_cost(trial), "100.00001");
  Trial tiny(fork_costing("1e-30", "3e-30", "2e-30"));
  EXPECT_EQ(cheapest_cost(tiny), "0." + std::string(29, '0') + "3");
  EXPECT_THAT(trial.warnings(), testing::IsEmpty());
  EXPECT_THAT(tiny.warnings(), testing::IsEmpty());
}

TEST(Costs, LongDecimalsAreShownExactlyByEveryEngine) {
  for (const Engine engine : {Engine::automatic, Engine::narrowing}) {
    Trial trial(fork_costing("1.4142135623730951", "0.30000000000000004", "0.3000001"));
    const PlanResult result = trial.plan({.search = {.optimal = true}, .engine = engine});
    EXPECT_EQ(spell_cost(trial.problem, result.plans.at(0)), "1.71421356237309514");
    EXPECT_TRUE(result.optimal);
    EXPECT_THAT(trial.warnings(), ElementsAre(HasSubstr("cheaper by up to 0.00000000000309514")));
  }
}

TEST(Costs, LargeOnesMayStandBesideLongOnes) {
  Trial trial(fork_costing("5000", "0.333333333", "1"));
  EXPECT_EQ(cheapest_cost(trial), "5000.333333333");
  Trial extremes(fork_costing("1e12", "5e-324", "1"));
  EXPECT_EQ(cheapest_cost(extremes), "1000000000000." + std::string(323, '0') + "5");
}

TEST(Costs, APlanThatRoundingLeftAloneIsSurelyCheapest) {
  Trial trial(fork_costing("1", "2", "2.0000000000000004"));
  const PlanResult result = trial.plan({.search = {.optimal = true, .plans = 2}});
  EXPECT_EQ(trial.spell(result.plans.at(0)), "first left");
  Trial clear(fork_costing("1", "2", "3.0000000000000004"));
  EXPECT_TRUE(clear.plan().optimal);
  EXPECT_THAT(clear.warnings(), testing::IsEmpty());
}

TEST(Costs, ADearStepThatIsNotTakenHidesNoDigits) {
  for (const auto& [left, right] : {std::pair("2e-9", "1e-9"), std::pair("1e-9", "2e-9")}) {
    Trial trial(fork_costing("1e-9}\n  detour: {takes: a, gives: c, cost: 1e12", left, right));
    const PlanResult result = trial.plan();
    EXPECT_EQ(spell_cost(trial.problem, result.plans.at(0)), "0.000000002");
    EXPECT_TRUE(result.optimal);
    EXPECT_THAT(trial.warnings(), testing::IsEmpty());
  }
}

TEST(Costs, APlanIsNotCalledCheapestIfRoundingMayHideMuch) {
  Trial trial(
      "actions: {tick: {takes: x, gives: y, cost: 0.5}, jump: {gives: y, cost: 1e12}}\ninitial: x\ngoal: y");
  const auto round_to_nothing_and_stop = [&](const Problem& problem) {
    PlanResult result = plan(problem, {}, trial.context);
    result.plans.at(0).cost = 0;
    trial.context.budget.stop(StopReason::time);
    return result;
  };
  EXPECT_FALSE(search_with_rounding(trial.problem, round_to_nothing_and_stop, trial.context).optimal);
  EXPECT_THAT(trial.warnings(), ElementsAre(HasSubstr("cheaper by up to 0.5")));
}

TEST(Costs, ComputedOnesAreAllowedFor) {
  Trial trial(
      "actions:\n  go(n): {takes: a, needs: road(n), gives: b, cost: 2 * n}\n"
      "  end: {takes: b, gives: c, cost: 0.333333333}\ninitial: a, road(7000), road(6000), road(8000)\ngoal: "
      "c");
  EXPECT_EQ(cheapest_cost(trial), "12000.333333333");
}

TEST(Costs, OnesThatGrowAreAllowedFor) {
  Trial trial(
      "actions:\n  grow(n): {takes: v(n), if: n < 1000000, gives: v(n * 1000), cost: n}\n"
      "  end: {takes: v(1000000), gives: c, cost: 1.0e-12}\ninitial: v(1)\ngoal: c");
  const PlanResult result = trial.plan();
  EXPECT_EQ(spell_cost(trial.problem, result.plans.at(0)), "1001.000000000001");
  EXPECT_TRUE(result.optimal);
}

TEST(Costs, PddlAddsLongValuesExactly) {
  Trial trial(
      "(define (domain d) (:requirements :action-costs) (:predicates (q)) (:functions (f ?x))\n"
      "(:action a :parameters (?x) :effect (and (q) (increase (total-cost) (f ?x)) (increase (total-cost) "
      "1e-05))))\n"
      "(define (problem t) (:objects m n) (:init (= (f m) 223.60679774997897) (= (f n) 141.42135623730951))\n"
      "(:goal (q)) (:metric minimize (total-cost)))");
  EXPECT_EQ(cheapest_cost(trial), "141.42136623730951");
}

TEST(Costs, HaveLimits) {
  EXPECT_THAT(refusal_of(fork_costing("1e999999999999999999999", "1", "1")),
              HasSubstr("at most 1000000000000"));
  EXPECT_THAT(refusal_of(fork_costing("1e-401", "1", "1")), HasSubstr("at most 400 decimal places"));
  EXPECT_THAT(refusal_of(fork_costing("-1e-5", "1", "1")), HasSubstr("cannot be negative"));
}

}  // namespace
}  // namespace retort::planner::test
