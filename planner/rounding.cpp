#include "planner/rounding.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "planner/lifted/costs.hpp"

namespace retort::planner {
namespace {

/// A rounded plan is still called cheapest if no other can save more than one part in so many.
constexpr long negligible_share = 1'000'000'000;
/// Each search gains about twelve digits, and one or two nearly always do.
constexpr int most_searches = 4;

struct Attempt {
  bool is_close() const { return gap * negligible_share <= dearest; }

  PlanResult result;
  mpq_class dearest;  // The exact cost of the last plan.
  mpq_class gap;      // From there down to the bound on the plans that were left out.
};

/// Sorts the plans by their exact costs.
Attempt appraise(const Problem& problem, PlanResult result) {
  std::vector<Solution>& plans = result.plans;
  const auto is_exact = [&](const Solution& plan) {
    if (problem.is_plain && problem.dropped_cost_digits == 0 && plan.cost < max_action_cost) return true;
    // Nothing is claimed of such a plan, or of a quick one whose costs were only guessed to have few places.
    if (problem.improving_steps == ImprovingSteps::allowed || (!problem.is_plain && !result.optimal))
      return true;
    return exact_cost(plan) == unrounded(problem, plan.cost);
  };
  result.is_rounded = !std::ranges::all_of(plans, is_exact);
  if (!problem.is_plain && plans.size() > 1 && !result.optimal)
    std::ranges::stable_sort(plans, std::less(), [](const Solution& plan) { return exact_cost(plan); });
  if (!result.is_rounded) return {std::move(result)};

  const mpq_class bound = unrounded(problem, plans.back().cost);
  std::vector<std::pair<mpq_class, Solution>> priced;
  priced.reserve(plans.size());
  for (Solution& plan : plans) priced.emplace_back(exact_cost(plan), std::move(plan));
  std::ranges::stable_sort(priced, [](const auto& a, const auto& b) { return a.first < b.first; });
  for (std::size_t i = 0; i < plans.size(); ++i) plans[i] = std::move(priced[i].second);
  return {std::move(result), priced.back().first, priced.back().first - bound};
}

}  // namespace

PlanResult search_with_rounding(const Problem& problem,
                                const std::function<PlanResult(const Problem&)>& search, Context& context) {
  Attempt best = appraise(problem, search(problem));
  std::optional<Problem> rescaled;
  for (int searches = 1; searches < most_searches && !best.is_close() && !context.budget.stopped();
       ++searches) {
    if (!rescaled) rescaled = problem;
    const int digits = digits_to_drop(problem, best.dearest);
    if (std::exchange(rescaled->dropped_cost_digits, digits) == digits) break;
    Attempt next = appraise(*rescaled, search(*rescaled));
    const std::vector<Solution>& plans = next.result.plans;
    if (plans.size() < best.result.plans.size()) break;
    if (!next.result.optimal && exact_cost(plans.back()) > best.dearest) break;
    best = std::move(next);
  }
  if (best.result.is_rounded) {
    const bool has_bound = best.result.optimal && best.gap > 0;
    context.diagnostics.warn(
        {},
        fmt::format(
            "search rounded the costs, as they span too many digits{}; the cost shown is exact",
            has_bound ? ", so another plan may be cheaper by up to " + spell_cost(problem, best.gap) : ""));
  }
  best.result.optimal = best.result.optimal && best.is_close();
  return std::move(best.result);
}

}  // namespace retort::planner
