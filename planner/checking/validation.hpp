// Checks a plan that anyone wrote against the rules.
#pragma once

#include <optional>

#include "engine/limits/context.hpp"
#include "planner/checking/plan_file.hpp"
#include "planner/problem/problem.hpp"

namespace retort::planner {

struct Verdict {
  /// The first bad step and what it lacked, or the goal that the plan misses. Nothing if the plan is valid.
  std::optional<Diagnostic> fault;
  Solution solution;  ///< Of a valid plan.
};

/// Where a step's hidden variables can be filled in several ways, the plan is valid if some choice makes it
/// so. The cheapest way is tried first.
Verdict validate(const Problem& problem, const WrittenPlan& plan, Context& context);

}  // namespace retort::planner
