// Matching under a constructor that is associative and commutative. A term built with it is a multiset of two
// or more *operands*, none of which has that constructor on top, so a pattern takes them one at a time.
#pragma once

#include "engine/narrowing/machine/machine.hpp"

namespace retort {

/// Gives, one choice after another, each form `head(part, others)` of `value` whose `part` may equal `hint`.
/// The value has `head` on top. The hint either has another constructor on top, or is a ground term.
/// Only the operands that are tried are evaluated.
void pick_operands(Machine& machine, Symbol head, Term value, Term hint);

}  // namespace retort
