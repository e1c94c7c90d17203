// Saturated cost partitioning (Seipp, Keller and Helmert, 2020): each projection in turn keeps only the costs
// that its distances need, and leaves the rest to the next, so the distances may be added. The order matters,
// so there are several.
//
// No step lowers a projection's distance by more than the cost that it kept, and the kept costs of an
// operator add up to no more than its own. So along any plan the sum falls by at most the plan's cost, and it
// ends at 0.
#pragma once

#include <memory>
#include <vector>

#include "planner/heuristics/heuristic.hpp"
#include "planner/heuristics/pattern_databases/projection.hpp"

namespace retort::planner {

/// Takes off the costs what the projection needs for these distances.
void take_saturated_costs(const Projection& projection, const std::vector<Cost>& distances,
                          std::vector<Cost>& costs);

struct Partitioning {
  std::unique_ptr<Heuristic> heuristic;
  Work work = 0;
};

/// Tries an order made for each sample in turn, for about that much work, and keeps those that improve on
/// the others. Drops the projections that none of them uses.
Partitioning partition_costs(const Encoding& encoding, std::vector<Projection>& projections,
                             const Rows<Word>& samples, Work allowance, const Budget& budget);

}  // namespace retort::planner
