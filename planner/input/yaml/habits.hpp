// What users of PDDL and of other planners write by habit, and which means something else here.
#pragma once

#include "engine/base/context.hpp"
#include "planner/input/description.hpp"

namespace retort::planner {

/// Warns of a fact that one action both takes and needs, or asks for and forbids, and of facts such as
/// `not(alive)` that read like logic.
void warn_of_habits(const Description& description, Context& context);

/// Whether the predicate is named like `not`, `and` or `or`.
bool is_connective(const Predicate& predicate);

}  // namespace retort::planner
