// Unification modulo associativity and commutativity (Stickel, 1981), with its choices made one at a time.
#pragma once

#include <span>
#include <vector>

#include "engine/narrowing/machine/machine.hpp"

namespace retort {

/// One of the different operands of an equation.
struct Summand {
  enum class Kind {
    fixed,     ///< Ground, and so unequal to every other such one.
    open,      ///< Has a constructor on top, and may yet come to equal another.
    variable,  ///< Unbound, and so may stand for several operands.
  };

  Term value;
  Kind kind;
  std::int64_t copies = 0;  ///< Positive on the left side, and negative on the right.
};

/// Solves the equation that the summands make up.
void unify_operands(Machine& machine, Symbol head, std::vector<Summand> summands);

/// The operands, of which there is at least one, joined by the constructor.
Term sum_of(Machine& machine, Symbol head, std::span<const Term> operands);

}  // namespace retort
