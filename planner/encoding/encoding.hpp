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
#include "planner/grounding/task.hpp"

namespace retort::planner {

using Word = std::uint64_t;
using VariableId = std::uint32_t;
using OperatorId = std::uint32_t;
using Path = std::vector<OperatorId>;

constexpr Count unlimited_count = std::numeric_limits<Count>::max();
constexpr Cost infinite_cost = std::numeric_limits<Cost>::max() / 2;
/// No search stores more states, which bounds the length of a path and so every counter.
constexpr std::uint64_t most_states = std::uint64_t{1} << 31;

/// A state has at least one word, and often no more.
inline void copy_state(const Word* from, std::size_t words, Word* to) {
  to[0] = from[0];
  for (std::size_t i = 1; i < words; ++i) to[i] = from[i];
}

struct Variable {
  Count largest = 0;
  bool is_counter = false;
  std::uint32_t word = 0;
  std::uint32_t shift = 0;
  Word mask = 0;

  Count read(const Word* state) const { return static_cast<Count>(state[word] >> shift & mask); }
  void write(Word* state, Count value) const {
    assert(value >= 0 && static_cast<Word>(value) <= mask);
    state[word] = (state[word] & ~(mask << shift)) | static_cast<Word>(value) << shift;
  }
};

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
  bool is_goal(const Word* state) const { return all_hold(goal, state) && all_hold(goal_ranges, state); }
  bool is_applicable(OperatorId op, const Word* state) const {
    return all_hold(conditions[op], state) && all_hold(ranges[op], state);
  }

  void apply(OperatorId op, Word* state) const {
    assert(is_applicable(op, state));
    for (const auto& [variable, value] : effects[op]) variables[variable].write(state, value);
    adjust(op, state);
  }
  /// The part of `apply` that concerns counters.
  void adjust(OperatorId op, Word* state) const {
    for (const Adjustment& adjustment : adjustments[op]) {
      const Variable& counter = variables[adjustment.variable];
      counter.write(state, adjustment.after(counter.read(state)));
    }
  }

  Cost cost_of(const Path& path) const {
    Cost cost = 0;
    for (const OperatorId op : path) cost = std::min(cost + costs[op], infinite_cost);
    return cost;
  }
};

/// What an encoding must preserve. The less it is, the more can be left out.
enum class Preserve : std::uint8_t { a_cheapest_plan, every_plan, every_state };

/// Nothing if the goal is plainly out of reach. With `every_state` the goal is ignored.
std::optional<Encoding> encode(const Task& task, Preserve preserve, const Budget& budget,
                               PlannerSwitches switches = {});

}  // namespace retort::planner
