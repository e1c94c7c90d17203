#include <algorithm>
#include <numeric>
#include <random>

#include <gmock/gmock.h>

#include "planner/blocksworld/stacking.hpp"
#include "planner/lifted/replay.hpp"
#include "tests/planner/trial.hpp"
#include "tests/support/property.hpp"

namespace retort::planner::test {
namespace {

using testing::HasSubstr;

/// Every fact of a random arrangement, in which the hand may hold a block.
std::vector<std::string> arrangement_facts(int blocks, int towers, std::mt19937& random) {
  std::vector<int> order(blocks);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::shuffle(order, random);
  std::vector<std::string> facts{"empty"};
  if (random() % 4 == 0) {
    facts = {"holding(b" + std::to_string(order.back()) + ")"};
    order.pop_back();
  }
  std::vector<std::string> tops(towers);
  for (const int number : order) {
    const std::string block = "b" + std::to_string(number);
    std::string& top = tops[random() % towers];
    facts.push_back(top.empty() ? "table(" + block + ")" : "on(" + block + ", " + top + ")");
    top = block;
  }
  for (const std::string& top : tops) {
    if (!top.empty()) facts.push_back("clear(" + top + ")");
  }
  return facts;
}

std::string blocks_problem(const std::vector<std::string>& initial, const std::vector<std::string>& goal) {
  std::string text = "domain: blocksworld\ninitial:\n";
  for (const std::string& fact : initial) text += "- " + fact + '\n';
  text += "goal:\n";
  for (const std::string& fact : goal) text += "- " + fact + '\n';
  return text;
}

TEST(Blocksworld, TheStrategyAgreesWithSearch) {
  retort::test::check_property(200, [](std::uint32_t seed) {
    std::mt19937 random(seed);
    const int blocks = 1 + static_cast<int>(random() % 6);
    std::vector<std::string> goal = arrangement_facts(blocks, 3, random);
    const std::size_t dropped = random() % 4;
    std::erase_if(goal, [&](const std::string&) { return random() % 4 < dropped; });
    if (random() % 4 == 0) {
      const std::vector<std::string> other = arrangement_facts(blocks, 2, random);
      goal.push_back(other[random() % other.size()]);
    }
    const std::string text = blocks_problem(arrangement_facts(blocks, 3, random), goal);
    RC_LOG(text);
    RC_PRE(refusal_of(text).find("placed twice") == std::string::npos);

    Trial trial(text);
    const PlanResult searched = trial.plan(
        {.search = {.optimal = true, .switches = PlannerSwitches().without(PlannerShortCut::towers)}});
    RC_ASSERT(searched.effort.method == Method::ground);
    const Towers towers = towers_of(trial.problem).value();
    RC_ASSERT(towers.conflict.empty() == (searched.status == SearchStatus::solved));
    if (!towers.conflict.empty()) return;
    RC_ASSERT(trial.plan().plans.at(0).cost == searched.plans.at(0).cost);
    const Stacking stacking = stack_blocks(trial.problem, towers, trial.context.budget);
    const auto with_detours = [&](std::size_t detours) { return stacking.with_detours(detours); };
    const std::vector<Solution> plans = replay(trial.problem, 3, with_detours, trial.context.budget);
    RC_ASSERT(plans.size() == 3U);
    const Cost cost = plans[0].cost;
    RC_ASSERT(cost <= (stacking.is_shortest ? 1 : 2) * searched.plans.at(0).cost);
  });
}

TEST(Blocksworld, ThousandsOfBlocksAreNotGrounded) {
  std::mt19937 random(1);
  Trial trial(blocks_problem(arrangement_facts(3000, 40, random), arrangement_facts(3000, 40, random)));
  const PlanResult result = trial.plan({.search = {.plans = 2}});
  EXPECT_EQ(result.effort.method, Method::towers);
  EXPECT_LE(result.plans.at(0).cost, 4 * 3000);
  EXPECT_EQ(result.plans.at(1).cost, result.plans.at(0).cost + 2);
}

TEST(Blocksworld, BlocksThatTheGoalLeavesOutMayEndAnywhere) {
  EXPECT_EQ(Trial("domain: blocksworld\ninitial: [[1], [on, no]]\ngoal: [[1], [on]]").cheapest(), "");
  EXPECT_EQ(Trial("domain: blocksworld\ninitial: [[a, b]]\ngoal: clear(a)").cheapest(), "unstack(b, a)");
  EXPECT_THAT(Trial("domain: blocksworld\ninitial: [[a], [b]]\ngoal: [[a]]\nexact: true").why_not(),
              HasSubstr("exact"));
}

TEST(Blocksworld, TakesFurtherActions) {
  EXPECT_EQ(Trial("domain: blocksworld\nactions: {burn(x): {takes: holding(x), gives: [empty, "
                  "ash]}}\ninitial: [[a]]\ngoal: ash")
                .cheapest(),
            "pickup(a) burn(a)");
}

TEST(Blocksworld, RefusesSituationsThatCannotBe) {
  const auto refusal = [](const std::string& initial, const std::string& goal = "[]") {
    return refusal_of("domain: blocksworld\ninitial: " + initial + "\ngoal: " + goal);
  };
  EXPECT_THAT(refusal("[[red, green], [red]]"), HasSubstr("2:26: the block 'red' is placed twice"));
  EXPECT_THAT(refusal("[[red, green]]", "[[rde]]"),
              HasSubstr("3:9: the block 'rde' is in the goal, but not in 'initial'"));
  EXPECT_THAT(refusal("on(a, b), on(b, a)"), HasSubstr("stands above itself"));
  EXPECT_THAT(refusal("on(a, c), on(b, c)"), HasSubstr("twice what is on 'c'"));
  EXPECT_THAT(refusal("holding(a), empty"), HasSubstr("twice what the hand holds"));
  EXPECT_THAT(refusal("[a, b]"), HasSubstr("one tower is written [[a, b]]"));
  EXPECT_THAT(Trial("domain: blocksworld\ninitial: table(a), empty\ngoal: []").warnings(),
              testing::ElementsAre(HasSubstr("clear(a) is missing")));
}

}  // namespace
}  // namespace retort::planner::test
