// Reads one `(:action ...)`, or one `(:derived ...)`.
#pragma once

#include "planner/input/pddl/declarations.hpp"

namespace retort::planner {

/// Its cost is left to the metric.
Schema read_pddl_action(const Sexpression& action, Declarations& declarations);

/// Marks the rule's predicate as derived, which comes before any formula is read.
void declare_pddl_derived(const Sexpression& rule, Declarations& declarations);

/// Adds the rule to its predicate's definition, as one more alternative.
void read_pddl_derived(const Sexpression& rule, Declarations& declarations);

}  // namespace retort::planner
