#include "planner/lifted/costs.hpp"

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/terms/integer.hpp"
#include "theories/reactions/formulas/numbers.hpp"

namespace retort::planner {
namespace {

/// The unit of ground search's costs must fit a word.
constexpr int most_places_kept = 15;

// The recursion is as deep as an expression that a reader has accepted.
void raise_to_integers_in(Term term, Term& largest) {
  if (term.is_integer() && std::is_gt(compare_integers(term, largest))) largest = term;
  for (const Term part : term.arguments()) raise_to_integers_in(part, largest);
}

}  // namespace

Cost as_cost(const Problem& problem, Term exact, Span where) {
  if (problem.dropped_cost_digits == 0 && exact.is_small() && exact.as_small() >= 0 &&
      exact.as_small() <= max_action_cost) {
    return exact.as_small();
  }
  const mpq_class cost = formulas::to_mpq(exact);
  if (cost < 0 && problem.improving_steps == ImprovingSteps::allowed) return 0;
  if (cost < 0 && problem.improving_steps == ImprovingSteps::refused) {
    refuse(where,
           fmt::format("--optimal needs steps that never make the metric better, but one of this action "
                       "does, by {}",
                       spell_cost(problem, -cost)));
  }
  const mpz_class one = power_of_ten(problem.cost_decimals);
  if (cost < 0 || cost > one * max_action_cost) {
    const bool is_short = mpz_class(cost / one).fits_slong_p();
    fail_running(where, fmt::format("a cost must be from 0 to {}, but this one is {}", max_action_cost,
                                    is_short ? spell_cost(problem, cost) : "far outside"));
  }
  const mpz_class rounded(cost / unrounded(problem, 1));
  return rounded > max_action_cost ? max_action_cost : rounded.get_si();
}

mpq_class unrounded(const Problem& problem, Cost cost) {
  const mpq_class unit(power_of_ten(std::abs(problem.dropped_cost_digits)));
  return problem.dropped_cost_digits < 0 ? mpq_class(cost / unit) : mpq_class(cost * unit);
}

mpq_class exact_cost(const Solution& plan) {
  mpz_class integers;
  mpq_class others;
  for (const Step& step : plan.steps) {
    if (step.exact_cost.is_small()) {
      integers += step.exact_cost.as_small();
    } else {
      others += formulas::to_mpq(step.exact_cost);
    }
  }
  return others + integers;
}

int digits_to_drop(const Problem& problem, const mpq_class& exact) {
  int digits = problem.is_plain ? 0 : -most_places_kept;
  mpq_class room = mpq_class(max_action_cost) / power_of_ten(-digits);
  for (; room < exact && digits < problem.cost_decimals; room *= 10) ++digits;
  return digits;
}

int digits_to_drop(const Problem& problem) {
  if (problem.cost_decimals == 0) return 0;
  Term largest = Term::small(0);
  for (const Action& action : problem.actions) {
    for (const Term cost : action.outputs) raise_to_integers_in(cost, largest);
  }
  for (const Copies copies : problem.initial) {
    if (problem.vocabulary.role(copies.fact.symbol()) == Role::function)
      raise_to_integers_in(copies.fact, largest);
  }
  return digits_to_drop(problem, formulas::to_mpq(largest));
}

std::string spell_cost(const Problem& problem, const mpq_class& exact) {
  return formulas::spell_decimal(exact / power_of_ten(problem.cost_decimals));
}

std::string spell_cost(const Problem& problem, const Step& step) {
  return spell_cost(problem, formulas::to_mpq(step.exact_cost));
}

std::string spell_cost(const Problem& problem, const Solution& plan) {
  return spell_cost(problem, exact_cost(plan));
}

std::string spell_metric(const Problem& problem, const Solution& plan) {
  const mpq_class cost = exact_cost(plan) / power_of_ten(problem.cost_decimals);
  const auto& [start, is_maximised] = problem.metric.value();
  return formulas::spell_decimal(is_maximised ? mpq_class(start - cost) : mpq_class(start + cost));
}

}  // namespace retort::planner
