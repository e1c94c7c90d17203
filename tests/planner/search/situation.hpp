// What a task means, in its plainest form: a count for each fact. Search is compared with this.
#pragma once

#include <vector>

#include "planner/grounding/task.hpp"

namespace retort::planner {

using Situation = std::vector<Count>;

GroundAction action_of(const Task& task, ActionId action);
Situation initial_situation(const Task& task);
bool is_applicable(const GroundAction& action, const Situation& situation);
void apply(const GroundAction& action, Situation& situation);
bool satisfies(const Situation& situation, const GroundGoal& goal);

}  // namespace retort::planner
