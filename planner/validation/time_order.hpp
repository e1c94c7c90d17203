// Puts steps that have times in the order of those times.
#pragma once

#include <string_view>

#include "engine/base/limits/budget.hpp"
#include "planner/validation/written_plan.hpp"

namespace retort::planner {

/// Whether a step's time is written in fields, as `09:30` is.
inline bool is_clock_time(std::string_view time) {
  return time.find(':') != std::string_view::npos;
}

/// Also sets `joins_previous`. A step with no time stays where it is written, so a plan that has one is
/// refused unless its times are in order already.
void order_by_time(WrittenPlan& plan, const Budget& budget);

}  // namespace retort::planner
