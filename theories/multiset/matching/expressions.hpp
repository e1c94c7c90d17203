// What can be known of a reaction's expressions before they run.
#pragma once

#include "engine/program/program.hpp"

namespace retort {

/// The expression has exactly one value, and cannot fail or loop, whatever its variables stand for. So it may
/// be evaluated out of turn.
bool is_harmless(Term expression);

/// False only if the expression is sure to have at most one value. A second value can come only from two
/// rules that overlap, a pattern that matches modulo axioms, or a variable that no pattern binds.
bool may_have_several_values(const Program& program, Term expression);

}  // namespace retort
