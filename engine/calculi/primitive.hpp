// The one rule that the paper lacks: built-in operators, in both calculi.
#pragma once

#include "engine/calculi/step.hpp"

namespace retort::calculi {

/// On `p(e1, ..., en) -> t` or `p(e1, ..., en) == e`. If the operands are values, the result replaces the
/// operation. If not, each operand that is still to be evaluated is demanded: a fresh variable `y` takes its
/// place, and `ei == y` joins the goal.
extern const Transformation primitive;

/// Whether the rule can do neither, because the operation lacks a value that only a binding can give.
bool waits(Term operation, Term other_side, const Statement& statement, const Roles& roles);

}  // namespace retort::calculi
