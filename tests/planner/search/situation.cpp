#include "tests/planner/search/situation.hpp"

#include <algorithm>

namespace retort::planner {
namespace {

Count total(const std::vector<Amount>& amounts, FactId fact) {
  Count sum = 0;
  for (const Amount& amount : amounts)
    if (amount.fact == fact) sum += amount.count;
  return sum;
}

bool all_absent(const std::vector<FactId>& facts, const Situation& situation) {
  return std::ranges::all_of(facts, [&](FactId fact) { return situation[fact] == 0; });
}

}  // namespace

GroundAction action_of(const Task& task, ActionId action) {
  GroundAction unpacked;
  task.actions.unpack(action, unpacked);
  return unpacked;
}

Situation initial_situation(const Task& task) {
  Situation situation(task.facts);
  for (const auto& [fact, count] : task.initial) situation[fact] += count;
  return situation;
}

bool is_applicable(const GroundAction& action, const Situation& situation) {
  const auto enough = [&](const Amount& amount) {
    return situation[amount.fact] >= total(action.needs, amount.fact) + total(action.takes, amount.fact);
  };
  return std::ranges::all_of(action.needs, enough) && std::ranges::all_of(action.takes, enough) &&
         all_absent(action.forbids, situation);
}

void apply(const GroundAction& action, Situation& situation) {
  for (const auto& [fact, count] : action.takes) situation[fact] -= count;
  for (const FactId fact : action.clears) situation[fact] = 0;
  for (const auto& [fact, count] : action.gives) situation[fact] += count;
  for (const FactId fact : action.sets) situation[fact] = std::max<Count>(situation[fact], 1);
}

bool satisfies(const Situation& situation, const GroundGoal& goal) {
  Situation spare = situation;
  for (const auto& [fact, count] : goal.contains) spare[fact] -= count;
  return all_absent(goal.absent, situation) &&
         std::ranges::all_of(spare, [&](Count count) { return goal.exact ? count == 0 : count >= 0; });
}

}  // namespace retort::planner
