// Search on the unground rules. It is slower than ground search, but its facts may hold any integers, and it
// really runs the engine and the mutation strategy that were asked for.
#pragma once

#include <cstdint>
#include <vector>

#include "planner/rules/successors.hpp"
#include "planner/search/search.hpp"

namespace retort::planner {

/// Unless cheapest plans are demanded, the search turns greedy once it has stored this many facts of states.
constexpr std::uint64_t facts_for_cheapest_first = 500'000;

struct RuleSearchResult {
  SearchStatus status = SearchStatus::limit;
  std::vector<std::vector<Firing>> plans;
  bool optimal = false;
  SearchCounters counters;
};

/// As `find_plans` and `explore`, but for the heuristic, which they ignore.
RuleSearchResult search_rules(const Problem& problem, const Objective& goal, const SearchOptions& options,
                              RuleSuccessors& successors, Budget& budget);
Exploration explore_rules(const Problem& problem, RuleSuccessors& successors, Budget& budget);

}  // namespace retort::planner
