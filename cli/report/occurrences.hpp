// The different steps of a plan, and how often each occurs. Sums over a long plan are made from these.
#pragma once

#include <vector>

#include "planner/lifted/solution.hpp"

namespace retort::cli {

struct Occurrences {
  const planner::Step* step;
  planner::Count times = 0;
  std::size_t first = 0;  ///< The first step of a plan is number 1.
};

/// In the order in which they first occur. Steps with one label differ if they take, give or cost otherwise.
std::vector<Occurrences> occurrences_in(const planner::Solution& plan);

}  // namespace retort::cli
