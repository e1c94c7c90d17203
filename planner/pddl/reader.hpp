// Reads PDDL: STRIPS with types, constants, equality, negation and action costs.
#pragma once

#include "engine/limits/context.hpp"
#include "planner/description/description.hpp"
#include "planner/pddl/definitions.hpp"

namespace retort::planner {

/// A domain or a problem alone is read as far as it can be, for checking.
Description read_pddl(const Definitions& definitions, Context& context);

}  // namespace retort::planner
