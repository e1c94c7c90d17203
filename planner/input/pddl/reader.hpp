// Reads PDDL: all of version 2.2 that has no time.
#pragma once

#include "engine/base/context.hpp"
#include "planner/input/description.hpp"
#include "planner/input/pddl/definitions.hpp"

namespace retort::planner {

/// A domain or a problem alone is read as far as it can be, for checking.
Description read_pddl(const Definitions& definitions, Context& context);

}  // namespace retort::planner
