#include "planner/lifted/replay.hpp"

#include <algorithm>

#include <absl/container/flat_hash_map.h>
#include <fmt/format.h>

#include "engine/base/limits/polling.hpp"
#include "engine/base/limits/within_limits.hpp"
#include "engine/base/source/wording.hpp"
#include "planner/lifted/simulator.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::planner {
namespace {

/// A plan that was found just before a stop is still replayed, in a quarter of the time in which a stop is
/// promised.
constexpr double seconds_of_grace = 0.05;

class Replayer {
 public:
  Replayer(const Problem& problem, std::size_t plans, const PlanSource& source)
      : problem_(problem), plans_(plans), source_(source) {}

  /// Goes on with the plans that have not been replayed. Throws `Stopped` if the budget stops first.
  void run(Budget& budget) {
    Simulator simulator(problem_, default_strategy(), budget);
    for (; next_ < plans_; ++next_) {
      const std::vector<const Step*> steps = make_steps(source_(next_), simulator, budget);
      if (next_ + 1 < plans_)
        std::for_each(steps.rbegin(), steps.rend(), [&](const Step* step) { simulator.undo(*step); });
      Solution solution{{pool_, steps}};
      for (const Step& step : solution.steps) solution.cost += step.cost;
      if (is_new(solution)) solutions_.push_back(std::move(solution));
    }
  }

  bool has_solutions() const { return !solutions_.empty(); }
  std::vector<Solution> solutions() && { return std::move(solutions_); }

 private:
  std::vector<const Step*> make_steps(const std::vector<Firing>& firings, Simulator& simulator,
                                      const Budget& budget) {
    std::vector<const Step*> steps;
    steps.reserve(firings.size());
    for (const Firing& firing : polled(firings, budget)) {
      std::optional<Step> step = simulator.step_for(firing);
      if (!step) break;
      simulator.apply(*step);
      if (!simulator.is_allowed()) break;
      steps.push_back(pooled(*std::move(step)));
    }
    if (steps.size() < firings.size() || !simulator.satisfies(problem_.goal)) {
      fail_running({}, fmt::format("a fault in Retort: the plan that was found fails on the rules after {}",
                                   counted(steps.size(), "step")));
    }
    return steps;
  }

  const Step* pooled(Step step) {
    std::size_t hash = absl::HashOf(step.label, step.firing.bindings, step.exact_cost);
    for (const auto* facts : {&step.takes, &step.gives})
      for (const Copies copies : *facts) hash = absl::HashOf(hash, copies.fact);
    const Step*& known = steps_by_hash_[hash];
    if (known == nullptr || *known != step) known = &pool_->emplace_back(std::move(step));
    return known;
  }

  bool is_new(const Solution& solution) {
    std::size_t hash = 0;
    for (const Step& step : solution.steps) hash = absl::HashOf(hash, step.label);
    const auto [known, is_first] = solutions_by_hash_.try_emplace(hash, solutions_.size());
    return is_first || known->second == solutions_.size() ||
           !std::ranges::equal(solutions_[known->second].steps, solution.steps, {}, &Step::label,
                               &Step::label);
  }

  const Problem& problem_;
  const std::size_t plans_;
  const PlanSource& source_;
  std::size_t next_ = 0;
  std::vector<Solution> solutions_;
  std::shared_ptr<Steps::Pool> pool_ = std::make_shared<Steps::Pool>();
  absl::flat_hash_map<std::size_t, const Step*> steps_by_hash_;
  absl::flat_hash_map<std::size_t, std::size_t> solutions_by_hash_;
};

}  // namespace

std::vector<Solution> replay(const Problem& problem, std::size_t plans, const PlanSource& source,
                             Budget& budget) {
  if (plans == 0) return {};
  Replayer replayer(problem, plans, source);
  const auto go_on = [&](const Limits& limits) {
    within_limits(budget, [&] {
      Budget grace(limits);
      replayer.run(grace);
    });
  };
  if (!within_limits(budget, [&] { replayer.run(budget); })) {
    // The step limit gives the same plans every time, so the clock has no say in them.
    if (budget.reason() == StopReason::steps) {
      go_on({.memory = budget.memory_limit()});
    } else if (!replayer.has_solutions()) {
      go_on({.seconds = seconds_of_grace, .memory = UINT64_MAX});
    }
  }
  return std::move(replayer).solutions();
}

}  // namespace retort::planner
