// The side conditions of the transformation rules: which of them apply to a statement.
#pragma once

#include <absl/functional/function_ref.h>

#include "engine/calculi/step.hpp"

namespace retort::calculi {

struct Applicable {
  const Transformation* plain = nullptr;
  const Transformation* for_each_rule = nullptr;  ///< Takes a defining rule or a linear axiom.
  bool flipped = false;

  bool any() const { return plain != nullptr || for_each_rule != nullptr; }
};

/// Both terms start with a constructor or are literals, and no axiom can make their heads agree.
bool heads_conflict(Term one, Term other);

/// Whether Decomposition must lead from the pair to Conflict. `known` gives a part's value where the caller
/// knows it, and else the part.
bool must_conflict(Term expression, Term pattern, const Budget& budget, absl::FunctionRef<Term(Term)> known);

/// Among all rules but Conflict and those of LNCEC's second phase.
Applicable applicable(Calculus calculus, const Statement& statement, const AdmissibleGoal& goal,
                      const Roles& roles);

/// Among the rules of LNCEC's second phase.
const Transformation* variable_elimination(const Statement& statement, const Roles& roles);

}  // namespace retort::calculi
