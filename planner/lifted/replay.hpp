// Every plan is replayed on the rules before anyone sees it.
#pragma once

#include <functional>
#include <vector>

#include "engine/base/limits/budget.hpp"
#include "planner/lifted/problem.hpp"

namespace retort::planner {

/// Gives the plan of that number. It is asked only when the plan's turn comes.
using PlanSource = std::function<std::vector<Firing>(std::size_t)>;

/// Throws a runtime `Error` unless each plan applies and reaches the goal. A plan that shows the same steps
/// as an earlier one is left out. So are, if the budget stops, the plans that a moment more does not suffice
/// for.
std::vector<Solution> replay(const Problem& problem, std::size_t plans, const PlanSource& source,
                             Budget& budget);

}  // namespace retort::planner
