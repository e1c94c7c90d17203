// The K cheapest plans within the part of the state space that a search has expanded, after Eppstein (1998).
#pragma once

#include <functional>
#include <vector>

#include "planner/search/state_space/state_table.hpp"
#include "planner/search/state_space/successor_generator.hpp"

namespace retort::planner {

/// Up to `count` distinct plans of cost at most `bound`, cheapest first, that take steps only from
/// expanded states. They may revisit states and pass through goals. The table has the initial state.
std::vector<Path> cheapest_paths(const SuccessorGenerator& successors, const StateTable& table,
                                 const std::function<bool(StateId)>& is_expanded, std::size_t count,
                                 Cost bound, Budget& budget);

}  // namespace retort::planner
