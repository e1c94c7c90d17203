// Lifted search, that is, on the unground rules. It is slower than ground search, but its facts may hold any
// integers, and it really runs the engine and the mutation strategy that were asked for.
#pragma once

#include <cstdint>
#include <vector>

#include "planner/lifted/successors.hpp"
#include "planner/search/ground_search.hpp"

namespace retort::planner {

using LiftedSearchResult = SearchResultOf<std::vector<Firing>>;

/// As `find_plans` and `explore`, but for the heuristic, which they ignore.
LiftedSearchResult find_lifted_plans(const Problem& problem, const Objective& goal,
                                     const SearchOptions& options, LiftedSuccessors& successors,
                                     Budget& budget);
Exploration explore_lifted(const Problem& problem, LiftedSuccessors& successors, Budget& budget);

}  // namespace retort::planner
