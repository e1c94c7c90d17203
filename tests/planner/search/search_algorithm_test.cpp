// Every heuristic under every search, with weights and cost bounds, against the plain reference.
#include <gtest/gtest.h>

#include "planner/heuristics/ff.hpp"
#include "planner/heuristics/landmarks.hpp"
#include "planner/heuristics/lmcut.hpp"
#include "planner/heuristics/pattern_databases/partitioning.hpp"
#include "planner/heuristics/pattern_databases/selection.hpp"
#include "planner/heuristics/potentials.hpp"
#include "planner/search/optimal/astar.hpp"
#include "planner/search/satisficing/greedy.hpp"
#include "tests/planner/search/tasks.hpp"
#include "tests/support/property.hpp"

namespace retort::test {

using namespace planner;

namespace {

/// One heuristic under one search, on a task whose cheapest cost is known.
struct Pairing {
  std::unique_ptr<SearchAlgorithm> start(SearchParameters parameters) const {
    if (is_astar)
      return std::make_unique<AStar>(successors, heuristic.copy(), context, std::move(parameters));
    GreedyOptions options{.boost = 10, .looks_ahead = true};
    options.heuristics.push_back(heuristic.copy());
    return std::make_unique<GreedySearch>(successors, std::move(options), context.budget,
                                          std::move(parameters));
  }

  /// Of the plans that the callback gets, which must be valid. The search ends with the first, or goes on to
  /// its end.
  std::vector<Cost> costs(std::optional<Cost> weight, Cost bound, bool goes_on) const {
    std::vector<Cost> reported;
    const auto search = start({weight, bound, [&](const Path& path, Cost cost) {
                                 Plan plan{{}, cost};
                                 for (const OperatorId op : path)
                                   plan.steps.push_back(successors.encoding().actions[op]);
                                 RC_ASSERT(is_valid(task, plan));
                                 RC_ASSERT(cost < (reported.empty() ? bound : reported.back()));
                                 reported.push_back(cost);
                               }});
    while (!(goes_on ? search->is_exhausted() : search->is_finished())) search->step();
    RC_ASSERT(search->plan().has_value() == !reported.empty());
    return reported;
  }

  const Task& task;
  const SuccessorGenerator& successors;
  const Heuristic& heuristic;
  bool is_astar;
  Context& context;
  std::vector<Cost> cheapest;  ///< Empty if there is no plan.
};

template <typename Property>
void check_on_pairings(const Property& property) {
  Context context({}, 2);
  const Budget& budget = context.budget;
  check_property(200, [&] {
    const Task task = random_task(draw_seed());
    const std::optional<Encoding> encoding = encode(task, Preserve::a_cheapest_plan, budget);
    if (!encoding) return;
    const SuccessorGenerator successors(*encoding, budget);
    const Relaxation relaxation(*encoding, budget);
    const Landmarks landmarks = find_landmarks(relaxation, budget);
    constexpr Work allowance = 100'000;
    std::vector<Projection> projections = PatternSelection(*encoding, budget).select(allowance);
    Rows<Word> samples;
    samples.push_back(encoding->initial);
    const std::array heuristics{make_blind(*encoding),
                                make_lmcut(relaxation, budget),
                                make_potentials(*encoding, budget),
                                partition_costs(*encoding, projections, samples, allowance, budget).heuristic,
                                make_ff(relaxation, Weighing::by_steps_and_cost, budget),
                                make_landmark_count(relaxation, landmarks)};
    const std::vector<Cost> cheapest = cheapest_costs(task, 1);
    for (const auto& heuristic : heuristics)
      for (const bool is_astar : {true, false})
        property(Pairing{task, successors, *heuristic, is_astar, context, cheapest});
  });
}

TEST(RandomSearches, EveryPairingFindsAPlanIfThereIsOne) {
  check_on_pairings([](const Pairing& pairing) {
    RC_ASSERT(pairing.costs(std::nullopt, infinite_cost, false).empty() == pairing.cheapest.empty());
  });
}

TEST(RandomSearches, AWeightBoundsTheCostOfTheFirstPlan) {
  int dearer = 0;
  check_on_pairings([&](const Pairing& pairing) {
    if (pairing.cheapest.empty() || !pairing.is_astar || !pairing.heuristic.is_admissible()) return;
    for (const Cost weight : {1, 2, 5, 1'000'000}) {
      const Cost cost = pairing.costs(weight, infinite_cost, false).at(0);
      RC_ASSERT(cost <= weight * pairing.cheapest[0]);
      dearer += cost > pairing.cheapest[0] ? 1 : 0;
    }
  });
  EXPECT_GT(dearer, 0);
}

TEST(RandomSearches, ACostBoundIsExact) {
  check_on_pairings([](const Pairing& pairing) {
    if (pairing.cheapest.empty()) return;
    for (const std::optional<Cost> weight : {std::optional<Cost>(), {3}}) {
      RC_ASSERT(pairing.costs(weight, pairing.cheapest[0], true).empty());
      RC_ASSERT(pairing.costs(weight, pairing.cheapest[0] + 1, false) == pairing.cheapest);
    }
  });
}

TEST(RandomSearches, GoingOnReportsCheaperPlansUntilACheapest) {
  int improved = 0;
  check_on_pairings([&](const Pairing& pairing) {
    if (pairing.cheapest.empty()) return;
    const std::vector<Cost> costs = pairing.costs(5, infinite_cost, true);
    RC_ASSERT(!costs.empty() && costs.back() == pairing.cheapest[0]);
    improved += costs.size() > 1 ? 1 : 0;
  });
  EXPECT_GT(improved, 0);
}

TEST(Assertions, AValueThatWouldSpillIntoAnotherVariableIsCaught) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  Word state = 0;
  EXPECT_DEBUG_DEATH((Variable{.largest = 3, .mask = 3}.write(&state, 4)), "mask");
}

}  // namespace
}  // namespace retort::test
