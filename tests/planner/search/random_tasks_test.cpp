// Search against the plain references, on seeded random tasks.
#include <set>

#include "planner/search/search.hpp"
#include "tests/planner/search/tasks.hpp"
#include "tests/support/property.hpp"

namespace retort::test {

using namespace planner;

namespace {

/// Checks the property on random tasks, each with one of 1, 2 and 8 threads.
template <typename Property>
void check_on_random_tasks(int cases, const Property& property) {
  std::array<Context, 3> contexts = {Context({}, 1), Context({}, 2), Context({}, 8)};
  check_property(cases, [&] {
    const auto seed = *rc::gen::noShrink(rc::gen::resize(100, rc::gen::arbitrary<std::uint64_t>()));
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

constexpr std::array admissible = {Heuristic::automatic, Heuristic::blind, Heuristic::lmcut,
                                   Heuristic::patterns};

TEST(RandomTasks, ExploringCountsEverySituation) {
  check_on_random_tasks(500, [](const Task& task, Context& context) {
    const Exploration exploration = explore(task, context);
    RC_ASSERT(exploration.complete);
    RC_ASSERT(exploration.counters.states == count_situations(task));
  });
}

TEST(RandomTasks, EveryHeuristicGivesTheCheapestCost) {
  check_on_random_tasks(500, [](const Task& task, Context& context) {
    const std::vector<Cost> expected = cheapest_costs(task, 1);
    for (const Heuristic heuristic : admissible) {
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
    for (const Heuristic heuristic : admissible)
      RC_ASSERT(costs_found(task, find_plans(task, {true, count, heuristic}, context)) == expected);
  });
}

TEST(RandomTasks, QuickSearchFindsAsManyPlansAsThereAre) {
  check_on_random_tasks(300, [](const Task& task, Context& context) {
    const std::size_t count = *rc::gen::element(1, 1, 4);
    const std::vector<Cost> cheapest = cheapest_costs(task, count);
    const SearchResult result = find_plans(task, {false, count, Heuristic::ff}, context);
    const std::vector<Cost> costs = costs_found(task, result);
    RC_ASSERT(costs.size() == cheapest.size());
    RC_ASSERT(!result.optimal || costs == cheapest);
  });
}

}  // namespace
}  // namespace retort::test
