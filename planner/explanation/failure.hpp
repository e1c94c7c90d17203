// Names the part of a condition that fails, with its values.
#pragma once

#include "planner/lifted/problem.hpp"
#include "theories/reactions/formulas/interpreter.hpp"

namespace retort::planner {

struct Failure {
  /// "new(db), since depends(api, db)", "count(wood) < 4, but count(wood) is 5".
  std::string wanted;
  std::optional<Term> missing;  ///< A fact that is wanted, if there is one to blame.
};

/// The condition is false with the interpreter's bindings, which this changes.
Failure explain_failure(const Problem& problem, Term condition, formulas::Interpreter& interpreter);

}  // namespace retort::planner
