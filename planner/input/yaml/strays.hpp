// A slip in `initial` or `gives` makes a stray: a predicate that nothing asks for, or a name that no other
// kind of fact has. Good problems have strays too, so a warning also needs a near spelling that is in use.
#pragma once

#include <span>

#include "engine/base/context.hpp"
#include "planner/input/description.hpp"

namespace retort::planner {

/// Warns of a predicate or a name that is given, that nothing asks for, and that is one slip from another.
void warn_of_strays(const Description& description, std::span<const NameId> declared, Context& context);

}  // namespace retort::planner
