// A step has two costs. The *exact cost* is what its rule gives: an integer of any size, in units of the
// problem's smallest decimal place. It is the one that is shown. Search adds up `Cost`s of 64 bits, so it
// gets the exact cost without its last `Problem::dropped_cost_digits`, and at most `max_action_cost`.
//
// For most problems the two are equal. Otherwise search's is the lesser, so what is cheapest for search is a
// lower bound on the exact cost of every plan. `planner/rounding.hpp` builds on that.
#pragma once

#include <string>

#include <gmpxx.h>

#include "planner/lifted/problem.hpp"
#include "theories/reactions/ground_evaluator.hpp"

namespace retort::planner {

/// Of an action with these values for its variables. Throws a runtime `Error` if the arithmetic fails.
inline Term exact_cost(const Action& action, std::span<const Term> bindings, GroundEvaluator& evaluator) {
  return action.outputs.empty() ? Term::small(1) : evaluator.value(action.outputs[0], bindings);
}
/// The cost for search. Throws a runtime `Error` if the exact one is negative or too large.
Cost as_cost(const Problem& problem, Term exact, Span where);
/// A cost of search's in the units of exact costs.
mpz_class unrounded(const Problem& problem, Cost cost);
mpz_class exact_cost(const Solution& plan);

/// The fewest digits to drop so that this exact cost is within `max_action_cost`. They are all decimal
/// places.
int digits_to_drop(const Problem& problem, const mpz_class& exact);
/// The same for the largest number that is written as a cost, or as a part of one.
int digits_to_drop(const Problem& problem);

/// An exact cost, as a decimal number.
std::string spell_cost(const Problem& problem, const mpz_class& exact);
std::string spell_cost(const Problem& problem, const Step& step);
std::string spell_cost(const Problem& problem, const Solution& plan);

}  // namespace retort::planner
