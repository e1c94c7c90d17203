// The way into ground search: plans for a task, or a count of its states. docs/search.md says how it works.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/limits/context.hpp"
#include "planner/task/short_cuts.hpp"
#include "planner/task/task.hpp"

namespace retort::planner {

/// `blind`, `lmcut` and `patterns` always give cheapest plans. `ff` goes straight to the quick search,
/// and is ignored where `optimal` is asked for.
enum class Heuristic : std::uint8_t { automatic, blind, lmcut, patterns, ff };

/// In the order of the enumeration.
constexpr std::array<std::string_view, 5> heuristic_names = {"auto", "blind", "lmcut", "patterns", "ff"};

struct SearchOptions {
  /// Otherwise: cheapest plans where a small, fixed amount of work finds them, else good plans fast.
  bool optimal = false;
  /// Plans are distinct sequences of actions, and may revisit a situation or the goal.
  std::size_t plans = 1;
  Heuristic heuristic = Heuristic::automatic;
  PlannerSwitches switches;  ///< For tests.
};

struct SearchCounters {
  std::uint64_t states = 0;      ///< Distinct states stored.
  std::uint64_t expanded = 0;    ///< Each is a step of the budget.
  std::uint64_t generated = 0;   ///< Successors, with repeats.
  std::uint64_t evaluated = 0;   ///< States given to a heuristic.
  std::uint64_t duplicates = 0;  ///< Successors that were stored already.

  SearchCounters& operator+=(const SearchCounters& more) {
    states += more.states;
    expanded += more.expanded;
    generated += more.generated;
    evaluated += more.evaluated;
    duplicates += more.duplicates;
    return *this;
  }
};

enum class SearchStatus : std::uint8_t { solved, unsolvable, limit };

struct SearchResult {
  /// `solved` if there is a plan, even if a limit came before all that were asked for.
  SearchStatus status = SearchStatus::limit;
  /// Cheapest first. Fewer than asked for if there are no more, or if the budget is stopped.
  std::vector<Plan> plans;
  /// No plan that is left out is cheaper than one that is given.
  bool optimal = false;
  /// The heuristic that settled the task.
  Heuristic heuristic = Heuristic::automatic;
  SearchCounters counters;
};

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
