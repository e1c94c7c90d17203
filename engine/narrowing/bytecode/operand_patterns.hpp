// Patterns under a constructor that is associative and commutative, whose operands may be matched in any
// order.
#pragma once

#include <functional>
#include <span>

#include "engine/language/program/program.hpp"

namespace retort::bytecode {

struct ArrangedPattern {
  Term pattern;  ///< An equal pattern, whose first argument is the operand that is best known.
  /// What that argument will have to equal: a term with a constructor on top, a known variable, or nothing.
  std::optional<Term> hint;
};

/// `is_known` tells the values, and the variables that earlier patterns have bound.
ArrangedPattern arrange_operands(TermStore& terms, Term pattern, std::span<const Joinability> conditions,
                                 const std::function<bool(Term)>& is_known);

}  // namespace retort::bytecode
