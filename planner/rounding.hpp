// Planning where costs have more digits than search holds.
//
// Search rounds costs down, so the cost of its cheapest plan is a lower bound, and the plan's exact cost an
// upper one. If the two are far apart, search kept the wrong digits: those of a dear step that no good plan
// takes, or too few for a cost that is computed. The plan's exact cost shows which digits matter, since no
// better plan has a dearer step than that, and search runs again with those.
#pragma once

#include <functional>

#include "planner/plan.hpp"

namespace retort::planner {

/// Warns if the cost of a plan in the result was rounded, and says how much that may hide. The result is
/// `optimal` only if that is negligible.
PlanResult search_with_rounding(const Problem& problem,
                                const std::function<PlanResult(const Problem&)>& search, Context& context);

}  // namespace retort::planner
