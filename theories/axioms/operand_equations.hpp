// Equations under a constructor that is associative and commutative.
#pragma once

#include "engine/narrowing/machine/machine.hpp"

namespace retort {

/// Solves `a == b` as an equation between two multisets of operands. It gives finitely many answers, of which
/// every solution is an instance.
void join_operands(Machine& machine, Symbol head, Term a, Term b);

}  // namespace retort
