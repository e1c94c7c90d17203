// Finds the plans in a file: steps as planners and people write them, a planner's whole console output, or
// the JSON of `retort plan`.
//
// In a plain file, a line that is no step is refused. In a *log*, which is known by its planner's phrases,
// such a line is passed over, with a warning if it stands between two steps. So is all that stands outside
// the plans, with a warning if it reads as a step.
#pragma once

#include <vector>

#include "engine/base/context.hpp"
#include "planner/lifted/problem.hpp"
#include "planner/validation/written_plan.hpp"

namespace retort::planner {

/// At least one. A comment `plan 2 of 5`, as `retort plan --plans` writes, starts another. The problem's
/// names tell a bare step from prose.
std::vector<WrittenPlan> read_plans(const Source& source, const Problem& problem, Context& context);

}  // namespace retort::planner
