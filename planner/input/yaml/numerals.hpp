// `4km`, `04` and `1e3` are names. Arithmetic passes over names, so a fact that has one may silently go
// unused.
#pragma once

#include <span>

#include "engine/base/context.hpp"
#include "planner/input/description.hpp"

namespace retort::planner {

/// Warns of a name that looks like a number, and that can reach arithmetic, a cost or a comparison. Any other
/// name is warned of if it stands among numbers that are computed with, and nothing asks for it there.
void warn_of_false_numerals(const Description& description, std::span<const NameId> declared,
                            Context& context);

}  // namespace retort::planner
