// PDDL's action costs, in a task that has no other numbers. Such a task is plain.
#pragma once

#include "planner/input/pddl/declarations.hpp"
#include "planner/input/pddl/definitions.hpp"

namespace retort::planner {

/// `(= (distance a b) 7)`, as a fact that lacks its last argument.
struct FunctionValue {
  Fact fact;
  const Sexpression* number;
};

/// Warns where the metric and the actions disagree on whether there is a `total-cost`.
void warn_of_idle_costs(const Definitions& definitions, Declarations& declarations, Diagnostics& diagnostics);

/// Leaves each term of the functions in use once. Refuses one with two values.
void keep_values_in_use(std::vector<FunctionValue>& values, const std::vector<bool>& is_used,
                        const Budget& budget);

/// If the task is plain, makes it so: each action looks up what it adds to `total-cost` in initial facts, and
/// has that cost if the metric is `total-cost`. Otherwise returns false, and changes nothing.
bool make_plain_with_costs(const Definitions& definitions, std::vector<FunctionValue>& values,
                           Declarations& declarations, const Budget& budget);

}  // namespace retort::planner
