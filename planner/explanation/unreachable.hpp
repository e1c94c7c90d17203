// Explains a goal that cannot be reached even if nothing is ever used up, by the chain of facts that are
// missing.
#pragma once

#include <optional>

#include "engine/base/source/diagnostic.hpp"
#include "planner/grounding/reachability.hpp"

namespace retort::planner {

/// Nothing if every part of the goal was reached.
std::optional<Diagnostic> unreachable_goal(const Problem& problem, const Reached& reached, Budget& budget);

/// The same for a plain problem that cannot be grounded. It takes all integers for one, and all conditions
/// for true.
std::optional<Diagnostic> unreachable_whatever_the_numbers(const Problem& problem, Budget& budget);

}  // namespace retort::planner
