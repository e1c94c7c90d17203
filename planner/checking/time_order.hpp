// Puts steps that have times in the order of those times.
#pragma once

#include "engine/limits/budget.hpp"
#include "planner/checking/written_plan.hpp"

namespace retort::planner {

/// Also sets `joins_previous`. A step with no time stays where it is written, so a plan that has one is
/// refused unless its times are in order already.
void order_by_time(WrittenPlan& plan, const Budget& budget);

}  // namespace retort::planner
