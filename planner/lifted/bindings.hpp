// Values for an action's variables. A variable that has none yet is bound to itself, so substituting the
// bindings into a pattern always makes sense.
#pragma once

#include <span>

#include <absl/container/inlined_vector.h>

#include "theories/reactions/ground_bindings.hpp"

namespace retort::planner {

/// Inline, like the facts of a step, so that a plan of a million steps is quick to free.
using Bindings = absl::InlinedVector<Term, 3>;

inline Bindings no_bindings(std::size_t variables) {
  Bindings bindings(variables);
  for (std::size_t i = 0; i < variables; ++i) bindings[i] = Term::variable(i);
  return bindings;
}

/// Binds the pattern's variables so that it may equal `value`; on failure, some may be bound all the same.
/// A variable in the value, and a call in the pattern, fit anything.
inline bool match(Term pattern, Term value, std::span<Term> bindings) {
  return match_with<true>(pattern, value, [bindings](std::size_t variable, Term part) {
    if (!part.is_ground()) return true;
    if (bindings[variable] == Term::variable(variable)) bindings[variable] = part;
    return bindings[variable] == part;
  });
}

}  // namespace retort::planner
