// A task as search sees it: a finite-domain representation (Helmert, 2009), with its variables packed into a
// few words, and operators on them. A variable is either a *choice*, whose domain is the facts of a mutex
// group, or the *counter* of a fact that may have copies. In every reachable state each variable is within
// its range, and so never spills into another's bits.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "engine/base/containers/rows.hpp"
#include "engine/base/limits/polling.hpp"
#include "planner/base/short_cuts.hpp"
#include "planner/base/tuning.hpp"
#include "planner/encoding/state_dynamics.hpp"
#include "planner/grounding/task.hpp"

namespace retort::planner {

/// A condition or an effect on a choice.
struct Assignment {
  VariableId variable;
  std::uint32_t value;

  auto operator<=>(const Assignment&) const = default;
};

/// A condition on a counter.
struct Range {
  VariableId variable;
  Count least;
  Count most;

  bool admits(Count count) const { return least <= count && count <= most; }
};

/// An effect on a counter.
struct Adjustment {
  VariableId variable;
  bool cleared;
  Count delta;
  Count floor;
  Count ceiling;

  Count after(Count before) const { return std::clamp((cleared ? 0 : before) + delta, floor, ceiling); }
  /// The most that the count can rise. Below zero, it is sure to fall by that much.
  Count gain() const { return floor > 0 && delta <= 0 ? floor : delta; }
  bool may_lower() const { return cleared || delta < 0; }
};

struct Encoding {
  PlannerSwitches switches;  ///< Those that it was made with, which also hold for the searches on it.
  std::vector<Variable> variables;
  std::size_t words = 1;
  std::vector<Word> initial;
  std::vector<Assignment> goal;
  std::vector<Range> goal_ranges;
  std::vector<Gate> goal_conditions;
  /// Null if the rows below say it all. Otherwise an operator also has its action's guard and dynamic
  /// effects, and its cost may be higher.
  std::shared_ptr<const StateDynamics> dynamics;
  bool has_varying_costs = false;
  /// At most one of each row holds in a reachable state. Each row spans several variables.
  Rows<Assignment> mutexes;

  // By operator. Each row is sorted by variable.
  std::vector<ActionId> actions;
  std::vector<Cost> costs;
  Rows<Assignment> conditions;
  Rows<Range> ranges;
  Rows<Assignment> effects;
  Rows<Adjustment> adjustments;

  std::size_t operators() const { return actions.size(); }
  bool has_counters() const { return std::ranges::any_of(variables, &Variable::is_counter); }

  bool holds(Assignment condition, const Word* state) const {
    return variables[condition.variable].read(state) == condition.value;
  }
  bool holds(const Range& range, const Word* state) const {
    return range.admits(variables[range.variable].read(state));
  }
  /// True of every reachable state: each variable is within its range, and no mutex group has two facts.
  bool is_valid(const Word* state) const {
    for (std::size_t row = 0; row < mutexes.size(); ++row)
      if (std::ranges::count_if(mutexes[row], [&](Assignment fact) { return holds(fact, state); }) > 1)
        return false;
    return std::ranges::all_of(variables,
                               [&](const Variable& each) { return each.read(state) <= each.largest; });
  }
  template <typename Conditions>
  bool all_hold(const Conditions& all, const Word* state) const {
    for (const auto& condition : all)
      if (!holds(condition, state)) return false;
    return true;
  }
  bool is_goal(const Word* state) const {
    return all_hold(goal, state) && all_hold(goal_ranges, state) &&
           std::ranges::all_of(goal_conditions,
                               [&](Gate condition) { return dynamics->test(condition, state); });
  }

  bool is_applicable(OperatorId op, const Word* state) const {
    return all_hold(conditions[op], state) && all_hold(ranges[op], state) &&
           (!dynamics || is_allowed(op, state));
  }

  /// The part of `is_applicable` that concerns the dynamics. It takes the other conditions to hold.
  bool is_allowed(OperatorId op, const Word* state) const;

  void apply(OperatorId op, Word* state) const {
    assert(is_applicable(op, state));
    dynamics ? apply_with_dynamics(op, state) : apply_rows(op, state);
  }

  /// The part of `apply` that concerns counters.
  void adjust(OperatorId op, Word* state) const {
    for (const Adjustment& adjustment : adjustments[op]) {
      const Variable& counter = variables[adjustment.variable];
      counter.write(state, adjustment.after(counter.read(state)));
    }
  }

  /// In a state where the operator applies.
  Cost cost_in(OperatorId op, const Word* state) const {
    const bool varies = has_varying_costs && dynamics->task().costs[actions[op]] != Dynamics::fixed_cost;
    return varies ? dynamics->cost(actions[op], state) : costs[op];
  }

  /// Of a path from the initial state.
  Cost cost_of(const Path& path) const;

  void apply_rows(OperatorId op, Word* state) const {
    for (const auto& [variable, value] : effects[op]) variables[variable].write(state, value);
    adjust(op, state);
  }
  void apply_with_dynamics(OperatorId op, Word* state) const;
};

/// By variable: whether a dynamic effect may change it, so that the rows do not tell all that happens to it.
std::vector<bool> dynamic_variables(const Encoding& encoding);

/// What an encoding must preserve. The less it is, the more can be left out.
enum class Preserve : std::uint8_t { a_cheapest_plan, every_plan, every_state };

/// Nothing if the goal is plainly out of reach. With `every_state` the goal is ignored.
std::optional<Encoding> encode(const Task& task, Preserve preserve, const Budget& budget,
                               PlannerSwitches switches = {});

}  // namespace retort::planner
