#include "planner/heuristics/relaxation.hpp"

namespace retort::planner {

Relaxation::Relaxation(const Encoding& task, const Budget& budget) : PropositionTable(task) {
  if (task.dynamics) dynamics.emplace(*this, budget);
  std::vector<Proposition> row;
  for (const OperatorId op : polled_below(task.operators(), budget)) {
    begin_preconditions(task.conditions[op], task.ranges[op], row);
    if (dynamics) dynamics->add_conjuncts(task.dynamics->task().guards[task.actions[op]], row);
    end_preconditions(row);
  }
  begin_preconditions(task.goal, task.goal_ranges, row);
  for (const Gate condition : task.goal_conditions) dynamics->add_goal(condition, row);
  if (row.empty()) row.push_back(always);
  preconditions.push_back(row);
  if (dynamics) dynamics->close();
  for (const auto& [bound, proposition] : bounds_) {
    const auto [counter, least, most] = bound;
    preconditions.push_back(std::array{least > 0 ? raised(counter) : lowered(counter)});
  }
  const std::span<RelaxedDynamics::Rule> rules =
      dynamics ? dynamics->rules : std::span<RelaxedDynamics::Rule>();
  for (RelaxedDynamics::Rule& rule : polled(rules, budget)) end_preconditions(rule.preconditions);
  consumers = transpose(preconditions, propositions());

  for (const OperatorId op : polled_below(task.operators(), budget)) add_effects(op, row);
  effects.push_back(std::array{goal});
  for (const auto& [bound, proposition] : bounds_) effects.push_back(std::array{proposition});
  for (const RelaxedDynamics::Rule& rule : rules) effects.push_back(rule.effects);
  achievers = transpose(effects, propositions());
  if (dynamics) add_pushes();
}

void Relaxation::begin_preconditions(std::span<const Assignment> conditions, std::span<const Range> ranges,
                                     std::vector<Proposition>& row) {
  row.clear();
  for (const Assignment& condition : conditions) row.push_back(of(condition));
  for (const auto& [counter, least, most] : ranges) {
    if (least > 0) row.push_back(add_bound({counter, least, unlimited_count}));
    if (most < unlimited_count) row.push_back(add_bound({counter, 0, most}));
  }
}

void Relaxation::end_preconditions(std::vector<Proposition>& row) {
  if (row.empty()) row.push_back(always);
  if (dynamics) {
    std::ranges::sort(row);
    row.erase(std::ranges::unique(row).begin(), row.end());
  }
  preconditions.push_back(row);
}

void Relaxation::add_effects(OperatorId op, std::vector<Proposition>& row) {
  row.clear();
  for (const Assignment& effect : encoding.effects[op]) row.push_back(of(effect));
  for (const Adjustment& adjustment : encoding.adjustments[op]) {
    if (adjustment.gain() > 0) row.push_back(raised(adjustment.variable));
    if (adjustment.may_lower()) row.push_back(lowered(adjustment.variable));
  }
  if (dynamics) std::ranges::copy(dynamics->of_operators[op].effects, std::back_inserter(row));
  std::erase_if(row, [&](Proposition effect) { return consumers[effect].empty(); });
  effects.push_back(row);
}

void Relaxation::add_pushes() {
  for (const RelaxedDynamics::Rule& own : std::exchange(dynamics->of_operators, {}))
    pushes.push_back(own.pushes);
  while (pushes.size() + dynamics->rules.size() < operators()) pushes.push_back({});
  settles_comparisons.resize(pushes.size());
  for (const RelaxedDynamics::Rule& rule : std::exchange(dynamics->rules, {})) {
    pushes.push_back(rule.pushes);
    settles_comparisons.push_back(rule.settles_comparisons);
  }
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
  if (dynamics) dynamics->list_true(state, list);
}

}  // namespace retort::planner
