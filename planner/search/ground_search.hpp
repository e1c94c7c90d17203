// The way into ground search: plans for a task, or a count of its states. docs/search.md says how it works.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/base/context.hpp"
#include "planner/base/short_cuts.hpp"
#include "planner/grounding/task.hpp"
#include "planner/heuristics/heuristic.hpp"
#include "planner/search/state_space/counters.hpp"

namespace retort::planner {

struct SearchOptions {
  /// Otherwise: cheapest plans where a small, fixed amount of work finds them, else good plans fast.
  bool optimal = false;
  /// Plans are distinct sequences of actions, and may revisit a situation or the goal.
  std::size_t plans = 1;
  HeuristicKind heuristic = HeuristicKind::automatic;
  PlannerSwitches switches;  ///< For tests.
};

enum class SearchStatus : std::uint8_t { solved, unsolvable, limit };

template <typename AnyPlan>
struct SearchResultOf {
  /// `solved` if there is a plan, even if a limit came before all that were asked for.
  SearchStatus status = SearchStatus::limit;
  /// Cheapest first. Fewer than asked for if there are no more, or if the budget is stopped.
  std::vector<AnyPlan> plans;
  /// No plan that is left out is cheaper than one that is given.
  bool optimal = false;
  /// The heuristic that settled the task.
  HeuristicKind heuristic = HeuristicKind::automatic;
  SearchCounters counters;
};
using SearchResult = SearchResultOf<Plan>;

struct Exploration {
  bool complete = false;    ///< Otherwise the budget says what stopped it.
  std::uint64_t depth = 0;  ///< The most steps that any state found needs.
  SearchCounters counters;
};

/// Neither throws `Stopped`: a limit is part of the result.
SearchResult find_plans(const Task& task, const SearchOptions& options, Context& context);
/// Visits every reachable state, whatever the goal.
Exploration explore(const Task& task, Context& context, PlannerSwitches switches = {});

}  // namespace retort::planner
