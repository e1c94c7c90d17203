// A bound that is too high seldom changes the plan of a small task. So each is compared with the true cost,
// in every state of seeded random tasks.
#include <map>
#include <random>

#include "planner/heuristics/ff.hpp"
#include "planner/heuristics/lmcut.hpp"
#include "planner/heuristics/pattern_databases/partitioning.hpp"
#include "planner/heuristics/pattern_databases/selection.hpp"
#include "planner/heuristics/potentials.hpp"
#include "planner/search/optimal/astar.hpp"
#include "tests/planner/search/tasks.hpp"
#include "tests/support/property.hpp"

namespace retort::test {

using namespace planner;

namespace {

/// Every state of an encoding, with the cost of a cheapest plan from it.
struct StateSpace {
  struct Transition {
    std::size_t from;
    OperatorId op;
    std::size_t to;
  };

  explicit StateSpace(const Encoding& task) : encoding(task) {
    number_of(encoding.initial);
    for (std::size_t from = 0; from < states.size(); ++from) {
      for (OperatorId op = 0; op < encoding.operators(); ++op) {
        if (!encoding.is_applicable(op, states[from].data())) continue;
        std::vector<Word> next(states[from].begin(), states[from].end());
        encoding.apply(op, next.data());
        transitions.push_back({from, op, number_of(next)});
      }
    }
    for (bool changed = true; std::exchange(changed, false);) {
      for (const auto& [from, op, to] : transitions) {
        changed |= costs[to] + encoding.costs[op] < costs[from];
        costs[from] = std::min(costs[from], costs[to] + encoding.costs[op]);
      }
    }
  }

  std::size_t number_of(const std::vector<Word>& state) {
    const auto [place, is_new] = numbers.try_emplace(state, states.size());
    if (is_new) {
      states.push_back(state);
      costs.push_back(encoding.is_goal(state.data()) ? 0 : infinite_cost);
    }
    return place->second;
  }

  const Encoding& encoding;
  Rows<Word> states;
  std::map<std::vector<Word>, std::size_t> numbers;
  std::vector<Transition> transitions;  ///< In the order of `from`.
  std::vector<Cost> costs;
};

template <typename Property>
void check_on_state_spaces(int cases, const Property& property) {
  Context context({}, 1);
  check_property(cases, [&] {
    const auto encoding = encode(random_task(draw_seed()), Preserve::every_plan, context.budget);
    if (encoding) property(StateSpace(*encoding), context);
  });
}

bool is_admissible(Heuristic& heuristic, const StateSpace& space) {
  for (std::size_t state = 0; state < space.states.size(); ++state)
    if (heuristic.estimate(space.states[state].data()) > space.costs[state]) return false;
  for (std::size_t entered = SIZE_MAX; const auto& [from, op, to] : space.transitions) {
    if (std::exchange(entered, from) != from) heuristic.enter(space.states[from].data());
    for (const Cost enough : {Cost{0}, infinite_cost})
      if (heuristic.estimate_successor(op, space.states[to].data(), enough) > space.costs[to]) return false;
  }
  return true;
}

TEST(RandomBounds, NoneIsAboveTheTrueCost) {
  check_on_state_spaces(1000, [](const StateSpace& space, Context& context) {
    constexpr Work allowance = 500'000;
    const Encoding& encoding = space.encoding;
    const Budget& budget = context.budget;
    const Relaxation relaxation(encoding, budget);
    RC_ASSERT(is_admissible(*make_blind(encoding), space));
    RC_ASSERT(is_admissible(*make_lmcut(relaxation, budget), space));
    RC_ASSERT(is_admissible(*make_potentials(encoding, budget), space));
    std::vector<Projection> projections = PatternSelection(encoding, budget).select(allowance);
    RC_ASSERT(is_admissible(
        *partition_costs(encoding, projections, space.states, allowance, budget).heuristic, space));

    const std::unique_ptr<Heuristic> ff = make_ff(relaxation, Weighing::by_steps, budget);
    for (std::size_t state = 0; state < space.states.size(); ++state)
      if (ff->estimate(space.states[state].data()) == infinite_cost)
        RC_ASSERT(space.costs[state] == infinite_cost);
  });
}

/// Admissible, and as inconsistent as can be: in each state either exact or 0.
class Erratic final : public Heuristic {
 public:
  Erratic(const StateSpace& space, std::uint64_t seed) : space_(space) {
    std::mt19937_64 random(seed);
    for (const Cost cost : space.costs) estimates_.push_back(random() % 2 == 0 ? cost : 0);
  }

  std::unique_ptr<Heuristic> copy() const override { return std::make_unique<Erratic>(*this); }
  Cost estimate(const Word* state) override {
    return estimates_[space_.numbers.at({state, state + space_.encoding.words})];
  }

 private:
  const StateSpace& space_;
  std::vector<Cost> estimates_;
};

TEST(RandomBounds, AStarNeedsNoConsistency) {
  check_on_state_spaces(500, [](const StateSpace& space, Context& context) {
    const SuccessorGenerator successors(space.encoding, context.budget);
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
      AStar search(successors, std::make_unique<Erratic>(space, seed), context);
      while (!search.plan() && !search.is_exhausted()) search.step();
      RC_ASSERT((search.plan() ? space.encoding.cost_of(*search.plan()) : infinite_cost) == space.costs[0]);
    }
  });
}

}  // namespace
}  // namespace retort::test
