// The parts of PDDL and its extensions that Retort does not read, each refused by name.
#pragma once

#include "planner/input/pddl/sexpression.hpp"

namespace retort::planner {

/// Refuses the list if its first word opens such a construct.
void refuse_if_unsupported(const Sexpression& list);

/// `construct` is in the plural: "preferences".
[[noreturn]] void refuse_unsupported(const Sexpression& list, std::string_view construct);

}  // namespace retort::planner
