// A plain action in the form that all others have, for grounding with numbers in registers.
#pragma once

#include "planner/lifted/problem.hpp"

namespace retort::planner {

/// Of an expression in a plain action.
Term as_formula(const Problem& problem, Term expression);

/// The same steps, with `guards` and `effects`. Any action that has those is returned as it is.
Action with_formulas(const Problem& problem, const Action& action);

}  // namespace retort::planner
