// Orders derived predicates so that each depends only on those of its own stratum and of lower ones, and on
// its own only outside negation (Apt, Blair and Walker, 1988). That gives their definitions a least solution.
#pragma once

#include "engine/base/limits/budget.hpp"
#include "planner/input/description.hpp"

namespace retort::planner {

struct Stratum {
  std::size_t number = 0;
  bool is_recursive = false;
};

/// By `PredicateId`; it means something only for those that are derived. Refuses recursion through a
/// negation, and definitions that nest too deep to evaluate.
std::vector<Stratum> stratify(const Description& description, const Budget& budget);

}  // namespace retort::planner
