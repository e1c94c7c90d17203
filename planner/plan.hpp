// The way into the planner: plans for a loaded problem, or a count of its situations.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/base/context.hpp"
#include "engine/language/solving/engine.hpp"
#include "engine/language/solving/strategy.hpp"
#include "planner/lifted/problem.hpp"
#include "planner/search/ground_search.hpp"

namespace retort::planner {

struct PlanOptions {
  SearchOptions search;
  /// With an engine or a strategy, the search runs on the unground rules, so that it really uses them.
  Engine engine = Engine::automatic;
  const MutationStrategy* strategy = nullptr;
};

enum class Method : std::uint8_t {
  ground,  ///< Search on the ground task.
  rules,   ///< Search on the unground rules.
  towers,  ///< The built-in blocksworld's own strategy.
};

/// "ground", "rules" or "towers".
const char* describe(Method method);

struct Effort {
  Method method = Method::ground;
  SearchCounters search;
  MutationCounters mutations;  ///< For `Method::rules`.

  // For `Method::ground`.
  HeuristicKind heuristic = HeuristicKind::automatic;
  std::size_t ground_facts = 0;
  std::size_t ground_actions = 0;
  std::uint64_t join_attempts = 0;  ///< Facts that grounding tried in patterns.
  double grounding_seconds = 0;
};

struct PlanResult {
  /// `solved` if there is a plan, even if a limit came before all that were asked for.
  SearchStatus status = SearchStatus::limit;
  /// Cheapest first, and each replayed on the rules.
  std::vector<Solution> plans;
  /// No plan that is left out is cheaper than one that is given, or if `is_rounded`, only negligibly.
  bool optimal = false;
  /// Search did not hold the exact cost of every plan.
  bool is_rounded = false;
  /// Why the problem is unsolvable, at the goal that is to blame.
  std::optional<Diagnostic> reason;
  Effort effort;
};

struct StateCount {
  bool complete = false;    ///< Otherwise the budget says what stopped it.
  std::uint64_t depth = 0;  ///< The most steps that any situation found needs.
  Effort effort;            ///< `search.states` is the number of situations.
};

/// Neither throws `Stopped`: a limit is part of the result. Both throw an input `Error` if the problem is too
/// large to ground, and a runtime `Error` if its arithmetic fails.
PlanResult plan(const Problem& problem, const PlanOptions& options, Context& context);
StateCount count_states(const Problem& problem, const PlanOptions& options, Context& context);

}  // namespace retort::planner
