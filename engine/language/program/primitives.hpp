// What the built-in operators compute. Every engine takes their meaning from here.
#pragma once

#include <span>

#include "engine/language/program/program.hpp"

namespace retort {

/// The operands are canonical values, and so is the result. `fails`, `once` and `solutions` need a search, so
/// they are not here: see `Evaluator`. Throws a runtime `Error` at `where`, as for a division by zero. A
/// budget, if there is one, can stop the work on huge operands.
Term apply_primitive(const Program& program, Primitive primitive, std::span<const Term> operands,
                     Span where = {}, Budget* budget = nullptr);

}  // namespace retort
