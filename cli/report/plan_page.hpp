// The page of `retort plan`: each plan with its totals and step by step, or why there is none.
#pragma once

#include "cli/report/page.hpp"
#include "planner/plan.hpp"

namespace retort::cli {

/// Does nothing if no page is wanted.
void write_plan_page(Page& page, const planner::Problem& problem, const planner::PlanResult& result,
                     const Budget& budget);

}  // namespace retort::cli
