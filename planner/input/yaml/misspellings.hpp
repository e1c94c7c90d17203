// Nothing in a YAML problem has to be declared, so a slip of the pen makes a new name. This warns of those.
#pragma once

#include <span>

#include "engine/base/context.hpp"
#include "planner/input/description.hpp"

namespace retort::planner {

/// Warns of a predicate or a name that is asked for, but that no situation can hold.
void warn_of_misspellings(const Description& description, std::span<const NameId> declared, Context& context);

}  // namespace retort::planner
