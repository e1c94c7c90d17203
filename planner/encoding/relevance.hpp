// Backward relevance: which actions can matter to the goal.
#pragma once

#include "planner/encoding/uses.hpp"

namespace retort::planner {

/// Drops the actions that bring neither the goal nor any action that matters closer. A cheapest plan stays:
/// such an action raises no fact that is needed and lowers none that is forbidden, so if a plan leaves it
/// out, the needed counts are no lower and the forbidden ones no higher at every later step. An exact goal
/// counts as forbidding every fact. Whatever the circuit reads for the goal, the constraint or an action that
/// matters counts as both needed and forbidden, so it is the same without the others.
void keep_relevant_actions(NormalTask& task, const Budget& budget);

}  // namespace retort::planner
