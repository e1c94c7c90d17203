#include "planner/lifted/costs.hpp"

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/terms/integer.hpp"
#include "planner/input/decimal.hpp"

namespace retort::planner {
namespace {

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
  const mpz_class cost = to_mpz(exact);
  const mpz_class one = power_of_ten(problem.cost_decimals);
  if (cost < 0 || cost > one * max_action_cost) {
    const bool is_short = mpz_class(cost / one).fits_slong_p();
    fail_running(where, fmt::format("a cost must be from 0 to {}, but this one is {}", max_action_cost,
                                    is_short ? spell_cost(problem, cost) : "far outside"));
  }
  const mpz_class rounded = cost / unrounded(problem, 1);
  return rounded > max_action_cost ? max_action_cost : rounded.get_si();
}

mpz_class unrounded(const Problem& problem, Cost cost) {
  return power_of_ten(problem.dropped_cost_digits) * cost;
}

mpz_class exact_cost(const Solution& plan) {
  mpz_class sum;
  for (const Step& step : plan.steps) {
    if (step.exact_cost.is_small()) {
      sum += step.exact_cost.as_small();
    } else {
      sum += to_mpz(step.exact_cost);
    }
  }
  return sum;
}

int digits_to_drop(const Problem& problem, const mpz_class& exact) {
  int digits = 0;
  for (mpz_class room = max_action_cost; room < exact && digits < problem.cost_decimals; room *= 10) ++digits;
  return digits;
}

int digits_to_drop(const Problem& problem) {
  if (problem.cost_decimals == 0) return 0;
  Term largest = Term::small(0);
  for (const Action& action : problem.actions) {
    for (const Term cost : action.outputs) raise_to_integers_in(cost, largest);
  }
  for (const Copies copies : problem.initial) {
    if (problem.vocabulary.role(copies.fact.symbol()) == Role::cost)
      raise_to_integers_in(copies.fact, largest);
  }
  return digits_to_drop(problem, to_mpz(largest));
}

std::string spell_cost(const Problem& problem, const mpz_class& exact) {
  return spell_cost(exact.get_str(), problem.cost_decimals);
}

std::string spell_cost(const Problem& problem, const Step& step) {
  return spell_cost(problem, to_mpz(step.exact_cost));
}

std::string spell_cost(const Problem& problem, const Solution& plan) {
  return spell_cost(problem, exact_cost(plan));
}

}  // namespace retort::planner
