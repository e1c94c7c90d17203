// Plans as text and JSON, for `plan` and `validate`.
#pragma once

#include <span>
#include <string>

#include "cli/shell/invocation.hpp"
#include "planner/plan.hpp"

namespace retort::cli {

Json plan_as_json(const planner::Problem& problem, const planner::Solution& plan);
/// "6 steps, cost 6".
std::string size_of(const planner::Problem& problem, const planner::Solution& plan);
/// `are_all` says that fewer plans exist than were asked for.
std::string summary_of(const planner::Problem& problem, const planner::PlanResult& result, bool are_all);

/// With `--trace`, shows on standard error what each step takes and gives.
void trace_plan(Invocation& invocation, const planner::Problem& problem, const planner::Solution& plan);
/// One step a line, as `retort validate` reads them, or the JSON's `plans`. Returns how many it wrote, which
/// may be fewer after Ctrl-C or the time limit.
std::size_t write_plans(Invocation& invocation, const planner::Problem& problem,
                        std::span<const planner::Solution> plans);

}  // namespace retort::cli
