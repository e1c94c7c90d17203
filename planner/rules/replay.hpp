// Every plan is replayed on the rules before anyone sees it.
#pragma once

#include <span>
#include <vector>

#include "engine/limits/budget.hpp"
#include "planner/problem/problem.hpp"

namespace retort::planner {

/// Throws a runtime `Error` unless each plan applies and reaches the goal. If the budget stops, the plans
/// that a moment more does not suffice for are left out.
std::vector<Solution> replay(const Problem& problem, std::span<const std::vector<Firing>> plans,
                             Budget& budget);

}  // namespace retort::planner
