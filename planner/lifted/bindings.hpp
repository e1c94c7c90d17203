// Values for an action's variables. A variable that has none yet is bound to itself, so substituting the
// bindings into a pattern always makes sense. Facts are flat, so these functions may recurse.
#pragma once

#include <algorithm>
#include <span>

#include <absl/container/inlined_vector.h>

#include "engine/language/terms/term.hpp"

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
  if (value.is_variable()) return true;
  if (pattern.is_variable()) {
    Term& bound = bindings[pattern.variable_index()];
    if (bound == pattern && value.is_ground()) bound = value;
    return bound == value || !value.is_ground();
  }
  if (pattern.arguments().empty()) return pattern == value;
  if (!pattern.symbol().is_constructor()) return true;
  return value.has_head(pattern.symbol()) &&
         std::ranges::equal(pattern.arguments(), value.arguments(),
                            [&](Term part, Term filler) { return match(part, filler, bindings); });
}

}  // namespace retort::planner
