// A step has two costs. The *exact cost* is what its rule gives, and the one that is shown: in a plain
// problem an integer of any size, in units of the smallest decimal place, and otherwise any exact number.
// Search adds up `Cost`s of 64 bits, so it gets the exact cost without its last
// `Problem::dropped_cost_digits`, and at most `max_action_cost`. Fewer than no digits are dropped to keep
// decimal places.
//
// For most problems the two are equal. Otherwise search's is the lesser, so what is cheapest for search is a
// lower bound on the exact cost of every plan. `planner/rounding.hpp` builds on that.
#pragma once

#include <string>

#include <gmpxx.h>

#include "planner/lifted/problem.hpp"
#include "theories/reactions/ground_evaluator.hpp"

namespace retort::planner {

/// Of a plain action with these values for its variables. Throws a runtime `Error` if the arithmetic fails.
inline Term exact_cost(const Action& action, std::span<const Term> bindings, GroundEvaluator& evaluator) {
  return action.outputs.empty() ? Term::small(1) : evaluator.value(action.outputs[0], bindings);
}
/// The cost for search. Throws a runtime `Error` if the exact one is too large. If it is negative, see
/// `ImprovingSteps`.
Cost as_cost(const Problem& problem, Term exact, Span where);
/// A cost of search's in the units of exact costs.
mpq_class unrounded(const Problem& problem, Cost cost);
mpq_class exact_cost(const Solution& plan);

/// The fewest digits to drop so that this exact cost is within `max_action_cost`. They are all decimal
/// places.
int digits_to_drop(const Problem& problem, const mpq_class& exact);
/// The same for the largest number that is written as a cost, or as a part of one.
int digits_to_drop(const Problem& problem);

/// An exact cost, as a decimal number.
std::string spell_cost(const Problem& problem, const mpq_class& exact);
std::string spell_cost(const Problem& problem, const Step& step);
std::string spell_cost(const Problem& problem, const Solution& plan);

/// The value that the plan leaves PDDL's metric with, as a decimal number.
std::string spell_metric(const Problem& problem, const Solution& plan);

}  // namespace retort::planner
