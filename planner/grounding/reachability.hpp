// Relaxed reachability, evaluated semi-naively as in Fast Downward's translator (Helmert, 2009). It finds the
// facts and the instances of actions that can be reached if nothing is ever used up.
//
// Facts are taken from a queue one at a time. An action sleeps until its ground patterns are all reached, and
// is then joined in full. From there on, each new fact triggers the joins that start from it, so no instance
// is found twice, and each is found when the last of its facts arrives.
//
// Every step of a real plan is among the instances. By induction its patterns match facts that were reached,
// and what is ignored here, counts and absences of facts that change, can only keep a step from applying.
#pragma once

#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "engine/base/limits/budget.hpp"
#include "planner/grounding/open_steps.hpp"

namespace retort::planner {

/// A problem with more instances, or whose joins or quantifiers try more, is refused.
constexpr std::uint64_t most_ground_actions = 5'000'000;
constexpr std::uint64_t most_join_attempts = 1'000'000'000;
constexpr std::uint64_t most_quantifier_instances = 200'000'000;

/// Arithmetic may make new facts without end. Grounding is given up once it has made this many new
/// integers, or its joins have tried this many facts and some more for each initial one.
constexpr std::size_t most_computed_integers = 1'000;
constexpr std::uint64_t most_attempts_with_arithmetic = 1'000'000;
constexpr std::uint64_t attempts_per_initial_fact = 100;

struct Reached {
  struct Instance {
    std::size_t action;
    Cost cost;
  };

  std::vector<ActionTemplate> templates;
  std::vector<FactEntry> facts;  ///< By `FactId`.
  std::deque<Instance> instances;
  std::deque<FactId> slots;    ///< Those of each instance in turn.
  std::uint64_t attempts = 0;  ///< How many facts the joins tried.

  Registers registers;
  /// Those of the templates, if they are not the problem's.
  std::shared_ptr<const std::vector<Action>> actions;
  /// If the actions have formulas. An instance's cost is then among these.
  std::optional<OpenFormulas> open;
};

/// Nothing if arithmetic gets in the way: it makes too many integers that no register can hold, a fact's
/// argument depends on the state, or it fails, which in a situation that can really be reached it might not.
std::optional<Reached> reach(const Problem& problem, Budget& budget, PlannerSwitches switches = {});

/// For other actions and facts than the problem's own, and with no registers.
std::optional<Reached> reach(const Problem& problem, std::span<const Action> actions,
                             std::span<const Copies> initial, Budget& budget);

}  // namespace retort::planner
