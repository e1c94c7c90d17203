#include "planner/rules/replay.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "planner/description/wording.hpp"
#include "planner/rules/world.hpp"
#include "theories/multiset/strategies/strategies.hpp"

namespace retort::planner {
namespace {

constexpr double seconds_of_grace = 0.05;

Solution make_firings(const Problem& problem, std::span<const Firing> firings, World& world,
                      const Budget& budget) {
  Solution solution;
  solution.steps.reserve(firings.size());
  for (const Firing& firing : firings) {
    budget.check();
    std::optional<Step> step = world.step_for(firing);
    if (!step) break;
    world.apply(*step);
    solution.cost += step->cost;
    solution.steps.push_back(*std::move(step));
  }
  if (solution.steps.size() < firings.size() || !world.satisfies(problem.goal)) {
    fail_running({}, fmt::format("a fault in Retort: the plan that was found fails on the rules after {}",
                                 counted(solution.steps.size(), "step")));
  }
  return solution;
}

/// Adds solutions for the plans that have none yet. False if the budget stops first.
bool replay_more(const Problem& problem, std::span<const std::vector<Firing>> plans, Budget& budget,
                 std::vector<Solution>& solutions) {
  try {
    World world(problem, default_strategy(), budget);
    while (true) {
      solutions.push_back(make_firings(problem, plans[solutions.size()], world, budget));
      if (solutions.size() == plans.size()) return true;
      const std::vector<Step>& steps = solutions.back().steps;
      std::for_each(steps.rbegin(), steps.rend(), [&](const Step& step) { world.undo(step); });
    }
  } catch (const Stopped&) {
    return false;
  }
}

}  // namespace

std::vector<Solution> replay(const Problem& problem, std::span<const std::vector<Firing>> plans,
                             Budget& budget) {
  std::vector<Solution> solutions;
  if (plans.empty() || replay_more(problem, plans, budget, solutions)) return solutions;
  Budget grace({.seconds = seconds_of_grace, .memory = UINT64_MAX});
  replay_more(problem, plans, grace, solutions);
  return solutions;
}

}  // namespace retort::planner
