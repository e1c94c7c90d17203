// What can be known of a reaction's expressions before they run.
#pragma once

#include "engine/language/program/program.hpp"

namespace retort {

/// The expression has at most one value and cannot loop, whatever its variables stand for, and it fails only
/// by overflow, as a product of huge floats does. So it may be evaluated out of turn, by a caller that does
/// not report such a failure before it has tried the conditions in the order written.
bool is_harmless(Term expression);

/// False only if the expression is sure to have at most one value. A second value can come only from two
/// rules that overlap, a pattern that matches modulo axioms, or a variable that no pattern binds.
bool may_have_several_values(const Program& program, Term expression);

/// The expression has at most one value and is sure to end, though it may fail. So a key may be computed from
/// it out of turn, by a caller that treats a failure as it would that of a harmless expression.
bool is_speculable(const Program& program, Term expression);

}  // namespace retort
