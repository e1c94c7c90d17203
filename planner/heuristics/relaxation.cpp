#include "planner/heuristics/relaxation.hpp"

#include <array>

namespace retort::planner {

Relaxation::Relaxation(const Encoding& task, const Budget& budget)
    : encoding(task), variable_of(2, task.variables.size()) {
  for (const Variable& variable : task.variables) {
    first_.push_back(propositions());
    variable_of.resize(propositions() + (variable.is_counter ? 2 : variable.largest + 1), first_.size() - 1);
  }

  std::vector<Proposition> row;
  for (const OperatorId op : polled_below(task.operators(), budget))
    add_preconditions(task.conditions[op], task.ranges[op], row);
  add_preconditions(task.goal, task.goal_ranges, row);
  for (const auto& [bound, proposition] : bounds_) {
    const auto [counter, least, most] = bound;
    preconditions.push_back(std::array{least > 0 ? raised(counter) : lowered(counter)});
  }
  consumers = transpose(preconditions, propositions());

  for (const OperatorId op : polled_below(task.operators(), budget)) add_effects(op, row);
  effects.push_back(std::array{goal});
  for (const auto& [bound, proposition] : bounds_) effects.push_back(std::array{proposition});
  achievers = transpose(effects, propositions());
}

Proposition Relaxation::add_bound(const Bound& bound) {
  const auto [place, is_new] = bounds_.try_emplace(bound, propositions());
  if (is_new) variable_of.push_back(std::get<0>(bound));
  return place->second;
}

void Relaxation::add_preconditions(std::span<const Assignment> conditions, std::span<const Range> ranges,
                                   std::vector<Proposition>& row) {
  row.clear();
  for (const Assignment& condition : conditions) row.push_back(of(condition));
  for (const auto& [counter, least, most] : ranges) {
    if (least > 0) row.push_back(add_bound({counter, least, unlimited_count}));
    if (most < unlimited_count) row.push_back(add_bound({counter, 0, most}));
  }
  if (row.empty()) row.push_back(always);
  preconditions.push_back(row);
}

void Relaxation::add_effects(OperatorId op, std::vector<Proposition>& row) {
  row.clear();
  for (const Assignment& effect : encoding.effects[op]) row.push_back(of(effect));
  for (const Adjustment& adjustment : encoding.adjustments[op]) {
    if (adjustment.gain() > 0) row.push_back(raised(adjustment.variable));
    if (adjustment.may_lower()) row.push_back(lowered(adjustment.variable));
  }
  std::erase_if(row, [&](Proposition effect) { return consumers[effect].empty(); });
  effects.push_back(row);
}

void Relaxation::list_true(const Word* state, std::vector<Proposition>& list) const {
  list.assign(1, always);
  for (VariableId id = 0; id < first_.size(); ++id) {
    const Variable& variable = encoding.variables[id];
    if (!variable.is_counter) list.push_back(first_[id] + variable.read(state));
  }
  for (const auto& [bound, proposition] : bounds_) {
    const auto [counter, least, most] = bound;
    if (encoding.holds(Range{counter, least, most}, state)) list.push_back(proposition);
  }
}

}  // namespace retort::planner
