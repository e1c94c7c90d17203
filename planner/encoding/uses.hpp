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

struct NormalTask {
  std::vector<ActionId> actions;  ///< The task's number for each row of `uses`.
  Rows<Use> uses;                 ///< Each row is sorted by fact.
  std::vector<Count> initial;     ///< By fact.
  std::vector<Use> goal;          ///< Conditions only.
  bool exact_goal = false;
};

NormalTask normalise(const Task& task, const Budget& budget);

/// Drops the actions that bring neither the goal nor any action that matters closer. A cheapest plan stays:
/// such an action raises no fact that is needed and lowers none that is forbidden, so if a plan leaves it
/// out, the needed counts are no lower and the forbidden ones no higher at every later step. An exact goal
/// counts as forbidding every fact.
void keep_relevant_actions(NormalTask& task, const Budget& budget);

}  // namespace retort::planner
