// A task in normal form: all that an action asks of one fact and does to it stands in one record.
#pragma once

#include <algorithm>
#include <vector>

#include "engine/base/containers/rows.hpp"
#include "engine/base/limits/polling.hpp"
#include "planner/grounding/task.hpp"

namespace retort::planner {

struct Use {
  FactId fact;
  bool forbidden = false;
  bool cleared = false;
  bool set = false;
  Count least = 0;  ///< The count that the action asks for.
  Count delta = 0;  ///< Added to the count, or to 0 if it is cleared.

  Count after(Count before) const { return std::max<Count>((cleared ? 0 : before) + delta, set ? 1 : 0); }
  /// The most that the count can rise. Below zero, it is sure to fall by that much.
  Count gain() const { return after(least) - least; }
  bool may_lower() const { return !forbidden && (cleared || delta < 0); }
  bool is_condition() const { return forbidden || least > 0; }
};

/// How the circuit reads a fact.
enum class Reading : std::uint8_t { none, presence, count };

/// An action's first row has its lists. It may go on with *branches*: rows for its dynamic effects on facts,
/// one for those that share a condition and have fixed counts, and one for each other. The changes of a step
/// add up to those of its first row and some of its branches, so an invariant of all rows is one of all
/// steps.
struct NormalTask {
  bool is_branch(std::size_t row) const { return row > 0 && actions[row] == actions[row - 1]; }

  std::vector<ActionId> actions;  ///< The task's number for each row of `uses`.
  Rows<Use> uses;                 ///< Each row is sorted by fact.
  std::vector<Count> initial;     ///< By fact.
  std::vector<Use> goal;          ///< Conditions only.
  bool exact_goal = false;
  std::vector<Amount> exact_counts;  ///< Of an exact goal.
  std::vector<Gate> goal_conditions;
  std::shared_ptr<const Dynamics> dynamics;
  std::vector<Reading> readings;  ///< By fact, if there are dynamics.
};

NormalTask normalise(const Task& task, const Budget& budget);

}  // namespace retort::planner
