// PDDL's action costs: the metric, the values of functions, and what each action adds to `total-cost`.
#pragma once

#include <span>
#include <vector>

#include "planner/input/pddl/actions.hpp"
#include "planner/input/pddl/definitions.hpp"

namespace retort::planner {

/// `(= (distance a b) 7)`, as a fact that lacks its last argument.
struct FunctionValue {
  Fact fact;
  const Sexpression* number;
};

/// States the values that actions look up as initial facts. Gives each action its cost if the metric is
/// `total-cost`; otherwise each costs 1.
void add_costs(const Definitions& definitions, std::span<PddlAction> actions,
               std::vector<FunctionValue> values, Description& description, Context& context);

}  // namespace retort::planner
