// Reads one `(:action ...)`.
#pragma once

#include <vector>

#include "planner/input/pddl/declarations.hpp"

namespace retort::planner {

/// The cost is left to the caller, as its scale depends on every other.
struct PddlAction {
  Schema schema;
  /// What `total-cost` is increased by: a number, or a variable that a function's value binds.
  std::vector<const Sexpression*> fixed_costs;
  std::vector<Formula> looked_up_costs;
};

PddlAction read_pddl_action(const Sexpression& action, Declarations& declarations);

inline bool is_total_cost(const Sexpression& term) {
  return term.is_constant("total-cost");
}

}  // namespace retort::planner
