// Search against the plain references, on seeded random tasks.
#include <set>

#include "planner/encoding/encoding.hpp"
#include "planner/search/ground_search.hpp"
#include "tests/planner/search/tasks.hpp"
#include "tests/support/property.hpp"
#include "tests/support/short_cuts.hpp"

namespace retort::test {

using namespace planner;

namespace {

/// Checks the property on random tasks, each with one of 1, 2 and 8 threads.
template <typename Property>
void check_on_random_tasks(int cases, const Property& property) {
  std::array<Context, 3> contexts = {Context({}, 1), Context({}, 2), Context({}, 8)};
  check_property(cases, [&] {
    const std::uint64_t seed = draw_seed();
    property(random_task(seed), contexts[seed % contexts.size()]);
  });
}

/// Also asserts that the plans are valid and distinct, and that the status fits them.
std::vector<Cost> costs_found(const Task& task, const SearchResult& result) {
  std::vector<Cost> costs;
  std::set<std::vector<ActionId>> distinct;
  for (const Plan& plan : result.plans) {
    RC_ASSERT(is_valid(task, plan));
    RC_ASSERT(distinct.insert(plan.steps).second);
    costs.push_back(plan.cost);
  }
  RC_ASSERT(result.status == (costs.empty() ? SearchStatus::unsolvable : SearchStatus::solved));
  return costs;
}

constexpr std::array admissible = {HeuristicKind::automatic, HeuristicKind::blind, HeuristicKind::lmcut,
                                   HeuristicKind::patterns};

TEST(RandomTasks, ExploringCountsEverySituation) {
  check_on_random_tasks(500, [](const Task& task, Context& context) {
    const Exploration exploration = explore(task, context);
    RC_ASSERT(exploration.complete);
    RC_ASSERT(exploration.counters.states == count_situations(task));
  });
}

TEST(RandomTasks, ALimitNeverTakesBackAPlan) {
  check_property(60, [] {
    const Task task = random_blocks_task(draw_seed());
    std::size_t plans = 0;
    for (std::uint64_t steps = 1; steps < 200 && plans < 8; steps += 1 + steps / 4) {
      Context context({.steps = steps, .memory = no_limits.memory}, 1);
      const SearchResult result = find_plans(task, {true, 8, HeuristicKind::lmcut}, context);
      RC_ASSERT(std::exchange(plans, result.plans.size()) <= result.plans.size());
      if (!context.budget.stopped()) break;
      RC_ASSERT(result.status != SearchStatus::unsolvable);
    }
  });
}

TEST(RandomTasks, EveryHeuristicGivesTheCheapestCost) {
  check_on_random_tasks(500, [](const Task& task, Context& context) {
    const std::vector<Cost> expected = cheapest_costs(task, 1);
    for (const HeuristicKind heuristic : admissible) {
      const SearchResult result = find_plans(task, {.optimal = true, .heuristic = heuristic}, context);
      RC_ASSERT(costs_found(task, result) == expected);
      RC_ASSERT(result.optimal == !expected.empty());
    }
  });
}

TEST(RandomTasks, TheCheapestPlansAreThoseOfEnumeration) {
  check_on_random_tasks(200, [](const Task& task, Context& context) {
    const auto count = *rc::gen::inRange<std::size_t>(2, 12);
    const std::vector<Cost> expected = cheapest_costs(task, count);
    for (const HeuristicKind heuristic : admissible)
      RC_ASSERT(costs_found(task, find_plans(task, {true, count, heuristic}, context)) == expected);
  });
}

TEST(RandomTasks, QuickSearchFindsAsManyPlansAsThereAre) {
  check_on_random_tasks(300, [](const Task& task, Context& context) {
    const std::size_t count = *rc::gen::element(1, 1, 4);
    const std::vector<Cost> cheapest = cheapest_costs(task, count);
    const SearchResult result = find_plans(task, {false, count, HeuristicKind::ff}, context);
    const std::vector<Cost> costs = costs_found(task, result);
    RC_ASSERT(costs.size() == cheapest.size());
    RC_ASSERT(!result.optimal || costs == cheapest);
  });
}

/// Compares every kind of search with the references, and returns figures that tell how much work that was.
std::vector<std::uint64_t> check_searches(const Task& task, const std::vector<Cost>& cheapest,
                                          std::size_t situations, PlannerSwitches switches,
                                          Context& context) {
  RC_LOG() << "off: " << switches.off_bits() << "\n";
  RC_ASSERT(explore(task, context, switches).counters.states == situations);
  std::vector<std::uint64_t> work;
  for (const std::size_t count : {1, 3}) {
    const std::vector<Cost> expected(cheapest.begin(), cheapest.begin() + std::min(count, cheapest.size()));
    for (const HeuristicKind heuristic :
         {HeuristicKind::blind, HeuristicKind::lmcut, HeuristicKind::patterns, HeuristicKind::ff}) {
      const SearchResult result = find_plans(task, {false, count, heuristic, switches}, context);
      const std::vector<Cost> costs = costs_found(task, result);
      RC_ASSERT(costs.size() == expected.size());
      RC_ASSERT(costs == expected || (heuristic == HeuristicKind::ff && !result.optimal));
      work.insert(work.end(), {result.counters.states, result.counters.expanded, result.counters.generated});
      work.insert(work.end(), costs.begin(), costs.end());
    }
  }
  if (const auto encoding = encode(task, Preserve::a_cheapest_plan, context.budget, switches))
    for (const Variable& variable : encoding->variables) work.push_back(variable.largest);
  return work;
}

TEST(RandomTasks, SearchNeedsNoShortCut) {
  using enum PlannerShortCut;
  FiredShortCuts<PlannerShortCut> fired;
  Context context({}, 1);
  const auto check = [&](const Task& task) {
    const std::vector<Cost> cheapest = cheapest_costs(task, 3);
    const std::size_t situations = count_situations(task);
    const auto usual = check_searches(task, cheapest, situations, {}, context);
    check_searches(task, cheapest, situations, PlannerSwitches::all_off(), context);
    // Those before `relevance` come ahead of the task.
    for (auto i = static_cast<std::size_t>(relevance); i < PlannerSwitches::count; ++i) {
      const PlannerSwitches switches = PlannerSwitches().without(static_cast<PlannerShortCut>(i));
      fired.compare({}, usual, switches, check_searches(task, cheapest, situations, switches, context));
    }
    // In so small a task the neighbourhood finds whatever `needless_steps` would.
    const PlannerSwitches rough = PlannerSwitches().without(neighbourhood);
    const PlannerSwitches rougher = rough.without(needless_steps);
    fired.compare(rough, check_searches(task, cheapest, situations, rough, context), rougher,
                  check_searches(task, cheapest, situations, rougher, context));
  };
  check_property(120, [&] { check(random_task(draw_seed())); });
  check_property(3, [&] { check(random_blocks_task(draw_seed())); });
  fired.expect_range(relevance, neighbourhood);
}

}  // namespace
}  // namespace retort::test
