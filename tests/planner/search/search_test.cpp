#include <gtest/gtest.h>

#include "engine/base/limits/memory.hpp"
#include "planner/encoding/encoding.hpp"
#include "planner/search/ground_search.hpp"
#include "tests/planner/search/tasks.hpp"

namespace retort::test {

using namespace planner;

namespace {

SearchResult plans_for(const Task& task, const SearchOptions& options, std::size_t threads = 1) {
  Context context({.steps = 2'000'000}, threads);
  SearchResult result = find_plans(task, options, context);
  for (const Plan& plan : result.plans) EXPECT_TRUE(is_valid(task, plan));
  return result;
}

/// The goal has two blocks on each other, which no heuristic sees through.
Task blocks_in_a_cycle(std::uint32_t blocks) {
  Task task = blocks_task(blocks, false);
  for (FactId fact = 0; fact < task.facts; ++fact)
    if (task.atoms[fact].arguments == Objects{0, blocks - 1}) task.goal.contains.push_back({fact});
  return task;
}

TEST(Encoding, PacksNineBlocksIntoOneWord) {
  for (const bool as_sets : {false, true}) {
    const auto encoding = encode(blocks_task(9, as_sets), Preserve::every_state, Budget());
    EXPECT_EQ(encoding->words, 1U);
    EXPECT_FALSE(encoding->has_counters());
  }
}

TEST(Encoding, SeesThatExclusiveGoalsConflict) {
  Task task = blocks_task(12, true);
  task.goal.contains.push_back(task.initial.back());
  task.goal.contains.push_back(task.initial[task.initial.size() - 2]);
  const SearchResult result = plans_for(task, {});
  EXPECT_EQ(result.status, SearchStatus::unsolvable);
  EXPECT_EQ(result.counters.expanded, 0U);
}

TEST(Encoding, StopsCountingAFactThatNothingTakes) {
  // Every step leaves a trace, so there are endless situations, but only the first two traces matter.
  const Task task{.facts = 2,
                  .actions = {{.gives = {{0}}}, {.needs = {{0, 2}}, .forbids = {0}, .gives = {{1}}}},
                  .goal = {.contains = {{0, 2}, {1}}}};
  EXPECT_EQ(plans_for(task, {.heuristic = HeuristicKind::blind}).status, SearchStatus::unsolvable);
}

TEST(Encoding, KeepsTheLargestCountsAndCosts) {
  const Task task{
      .facts = 2,
      .actions = {{.gives = {{0, max_count}}, .cost = max_action_cost},
                  {.takes = {{0, max_count}, {0, max_count}}, .gives = {{1}}, .cost = max_action_cost}},
      .goal = {.contains = {{1, 2}}}};
  for (const HeuristicKind heuristic :
       {HeuristicKind::blind, HeuristicKind::lmcut, HeuristicKind::patterns, HeuristicKind::ff})
    EXPECT_EQ(plans_for(task, {.heuristic = heuristic}).plans.at(0).cost, 6 * max_action_cost);
}

TEST(Explore, CountsTheStatesOfSevenBlocksOnAnyThreads) {
  for (const std::size_t threads : {1, 2, 8}) {
    Context context({}, threads);
    const Exploration exploration = explore(blocks_task(7, threads == 2), context);
    EXPECT_TRUE(exploration.complete);
    EXPECT_EQ(exploration.counters.states, 65990U);
    EXPECT_EQ(exploration.depth, 12U);
  }
}

TEST(Explore, StopsAtTheStepLimitInAnEndlessSpace) {
  Context context({.steps = 1000}, 2);
  const Exploration exploration = explore(production_task(3, 1), context);
  EXPECT_FALSE(exploration.complete);
  EXPECT_EQ(exploration.counters.expanded, 1000U);
  EXPECT_EQ(context.budget.reason(), StopReason::steps);
}

TEST(Explore, StopsAtTheMemoryLimit) {
  Context context({.memory = resident_memory() + (30 << 20)}, 1);
  EXPECT_FALSE(explore(blocks_task(12, false), context).complete);
  EXPECT_EQ(context.budget.reason(), StopReason::memory);
}

TEST(Search, AnEmptyTaskHasTheEmptyPlanAndNoOther) {
  for (const HeuristicKind heuristic :
       {HeuristicKind::automatic, HeuristicKind::lmcut, HeuristicKind::patterns, HeuristicKind::ff}) {
    const SearchResult result = plans_for({}, {.plans = 3, .heuristic = heuristic});
    ASSERT_EQ(result.plans.size(), 1U);
    EXPECT_TRUE(result.plans[0].steps.empty());
  }
}

TEST(Search, ByDefaultASmallTaskGetsACheapestPlanAndALargeOneAQuickPlan) {
  const SearchResult small = plans_for(blocks_task(5, false), {});
  EXPECT_TRUE(small.optimal);
  EXPECT_EQ(small.plans.at(0).cost, 8);
  const SearchResult large = plans_for(production_task(8, 20), {});
  EXPECT_EQ(large.status, SearchStatus::solved);
  EXPECT_FALSE(large.optimal);
}

TEST(Search, GivesTheSamePlansOnAnyThreads) {
  const Task task = blocks_task(7, true);
  for (const HeuristicKind heuristic : {HeuristicKind::automatic, HeuristicKind::blind, HeuristicKind::ff}) {
    const SearchResult alone = plans_for(task, {.plans = 3, .heuristic = heuristic});
    for (const std::size_t threads : {2, 8}) {
      const SearchResult shared = plans_for(task, {.plans = 3, .heuristic = heuristic}, threads);
      EXPECT_EQ(shared.counters.expanded, alone.counters.expanded);
      for (std::size_t i = 0; i < 3; ++i) EXPECT_EQ(shared.plans.at(i).steps, alone.plans.at(i).steps);
    }
  }
}

TEST(Search, HeuristicsGuideATaskWithResources) {
  const Task task = production_task(4, 10);
  const SearchResult blind = plans_for(task, {.heuristic = HeuristicKind::blind});
  for (const HeuristicKind heuristic : {HeuristicKind::lmcut, HeuristicKind::patterns, HeuristicKind::ff}) {
    const SearchResult guided = plans_for(task, {.heuristic = heuristic});
    EXPECT_EQ(guided.plans.at(0).cost, 150);
    EXPECT_LT(guided.counters.evaluated, blind.counters.evaluated / 20);
  }
}

TEST(Search, FollowsAVeryLongRoad) {
  constexpr FactId towns = 20'000;
  Task task{.facts = towns, .initial = {{0}}, .goal = {.contains = {{towns - 1}}}};
  for (FactId town = 0; town < towns; ++town) task.atoms.push_back({0, {town}});
  for (FactId town = 1; town < towns; ++town)
    task.actions.push_back({.takes = {{town - 1}}, .gives = {{town}}});
  const SearchResult result = plans_for(task, {.heuristic = HeuristicKind::ff});
  EXPECT_EQ(result.plans.at(0).cost, towns - 1);
  EXPECT_LT(result.counters.evaluated, towns / 10);
}

TEST(Encoding, FollowsATokenThroughFactsThatShareNoPredicate) {
  constexpr FactId places = 2000;
  Task task{.facts = places, .initial = {{0}}};
  for (FactId place = 1; place < places; ++place)
    task.actions.push_back({.takes = {{place - 1}}, .gives = {{place}}});
  EXPECT_EQ(encode(task, Preserve::every_state, Budget()).value().variables.size(), 1U);

  task.actions.push_back({.takes = {{places - 1}}, .gives = {{0}, {1}}});
  EXPECT_EQ(encode(task, Preserve::every_state, Budget()).value().variables.size(), places);
}

TEST(Search, StoresFewStatesForManyIndependentGoals) {
  constexpr FactId goals = 30'000;
  Task task{.facts = goals};
  for (FactId goal = 0; goal < goals; ++goal) {
    task.actions.push_back({.sets = {goal}});
    task.goal.contains.push_back({goal});
  }
  const SearchResult result = plans_for(task, {});
  EXPECT_EQ(result.plans.at(0).cost, goals);
  EXPECT_LT(result.counters.states, 100U);
}

TEST(Search, LoadsBeforeItDrives) {
  // Facts 0 and 1 are the van's two places. Each parcel is waiting, aboard or delivered.
  constexpr FactId parcels = 40;
  Task task{.facts = 2 + 3 * parcels,
            .actions = {{.takes = {{0}}, .gives = {{1}}}, {.takes = {{1}}, .gives = {{0}}}},
            .initial = {{0}}};
  for (FactId waiting = 2; waiting < task.facts; waiting += 3) {
    task.initial.push_back({waiting});
    task.actions.push_back({.needs = {{0}}, .takes = {{waiting}}, .gives = {{waiting + 1}}});
    task.actions.push_back({.needs = {{1}}, .takes = {{waiting + 1}}, .gives = {{waiting + 2}}});
    task.goal.contains.push_back({waiting + 2});
  }
  EXPECT_EQ(plans_for(task, {.heuristic = HeuristicKind::ff}).plans.at(0).cost, 2 * parcels + 1);
}

TEST(Search, AFreeLoopGivesEndlessCheapestPlans) {
  const Task task{
      .facts = 1, .actions = {{.cost = 0}, {.sets = {0}, .cost = 2}}, .goal = {.contains = {{0}}}};
  const SearchResult result = plans_for(task, {.optimal = true, .plans = 100});
  ASSERT_EQ(result.plans.size(), 100U);
  EXPECT_EQ(result.plans.back().cost, 2);
}

TEST(Search, ExhaustsATaskWithNoPlan) {
  for (const HeuristicKind heuristic : {HeuristicKind::automatic, HeuristicKind::ff})
    EXPECT_EQ(plans_for(blocks_in_a_cycle(6), {.heuristic = heuristic}, 2).status, SearchStatus::unsolvable);
}

TEST(Search, EveryHeuristicStopsAtTheStepLimit) {
  for (const HeuristicKind heuristic :
       {HeuristicKind::blind, HeuristicKind::lmcut, HeuristicKind::patterns, HeuristicKind::ff}) {
    Context context({.steps = 501}, 2);
    const SearchResult result = find_plans(blocks_in_a_cycle(12), {.heuristic = heuristic}, context);
    EXPECT_EQ(result.status, SearchStatus::limit);
    EXPECT_EQ(result.counters.expanded, 501U);
    EXPECT_EQ(context.budget.reason(), StopReason::steps);
  }
}

}  // namespace
}  // namespace retort::test
