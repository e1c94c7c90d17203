// A plan as a shopping list: what it uses up and makes, and how often each action and each step occurs.
// The sums are exact, and cover the whole plan however long it is.
#pragma once

#include "cli/report/numeric_variables.hpp"

namespace retort::cli {

/// Four tables. Each has the `count` of its rows, and up to `most_rows` of the `rows`, largest first.
///
///   facts, numbers   name, first, up, down, last
///   actions, steps   name, times, cost, and the step that is the first of them
Json totals_of(const planner::Problem& problem, std::span<const Occurrences> steps,
               const NumericVariables& variables, std::size_t most_rows);

}  // namespace retort::cli
