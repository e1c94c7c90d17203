#include "planner/heuristics/pattern_databases/factor.hpp"

#include <map>

namespace retort::planner {
namespace {

/// What an operator does with one variable. An effect on a choice clears it and adds the value.
struct Behaviour {
  Count least = 0;
  Count most = unlimited_count;
  bool cleared = false;
  Count delta = 0;
  Count floor = 0;

  auto operator<=>(const Behaviour&) const = default;
};

using Behaviours = std::vector<std::pair<OperatorId, Behaviour>>;

std::vector<Behaviours> behaviours_by_variable(const Encoding& encoding, const Budget& budget) {
  std::vector<Behaviours> all(encoding.variables.size());
  for (const OperatorId op : polled_below(encoding.operators(), budget)) {
    const auto of = [&](VariableId variable) -> Behaviour& {
      Behaviours& list = all[variable];
      if (list.empty() || list.back().first != op) list.emplace_back(op, Behaviour());
      return list.back().second;
    };
    for (const auto& [variable, value] : encoding.conditions[op]) of(variable) = {value, value};
    for (const auto& [variable, least, most] : encoding.ranges[op]) of(variable) = {least, most};
    for (const auto& [variable, value] : encoding.effects[op])
      of(variable) = {of(variable).least, of(variable).most, true, value};
    for (const auto& [variable, cleared, delta, floor, ceiling] : encoding.adjustments[op])
      of(variable) = {of(variable).least, of(variable).most, cleared, delta, floor};
  }
  return all;
}

/// A counter is followed exactly a little beyond the numbers that the task mentions.
std::uint32_t size_of(const Variable& variable, const Behaviours& behaviours, Count mentioned) {
  if (!variable.is_counter) return variable.largest + 1;
  for (const auto& [op, behaviour] : behaviours)
    mentioned = std::max({mentioned, behaviour.least, behaviour.delta});
  return std::min({variable.largest, tuning::counter_headroom * mentioned, tuning::most_counter_values}) + 1;
}

std::vector<Move> moves_of(const Behaviour& behaviour, const Factor& factor) {
  const Count last = factor.size - 1;
  const Adjustment effect{0, behaviour.cleared, behaviour.delta, std::min(behaviour.floor, last), last};
  std::vector<Move> moves;
  for (Count from = std::min(behaviour.least, last); from <= std::min(behaviour.most, last); ++from) {
    const Count lowest = std::max(from, behaviour.least);
    const Count highest = from < last ? from : std::min(behaviour.most, factor.variable.largest);
    for (Count to = effect.after(lowest); to <= effect.after(highest); ++to)
      moves.push_back({static_cast<std::uint32_t>(from), static_cast<std::uint32_t>(to)});
  }
  return moves;
}

/// False if there are too many moves.
bool add_behaviours(const Behaviours& behaviours, Factor& factor) {
  std::map<Behaviour, std::uint32_t> numbers;
  const auto number = [&](const Behaviour& behaviour) {
    const auto [place, is_new] = numbers.try_emplace(behaviour, numbers.size());
    if (is_new) {
      const std::vector<Move> moves = moves_of(behaviour, factor);
      factor.moves.push_back(moves);
      factor.changes.push_back(std::ranges::any_of(moves, [](Move move) { return move.from != move.to; }));
    }
    return place->second;
  };
  number({});
  for (const auto& [op, behaviour] : behaviours) {
    if (const std::uint32_t known = number(behaviour); known != 0) factor.touches.push_back({op, known});
    if (factor.moves.items().size() > tuning::most_factor_moves) return false;
  }
  return true;
}

Factor make_factor(const Variable& variable, const Behaviours& behaviours, const Range& goal, Count initial) {
  Factor factor{.variable = variable, .size = size_of(variable, behaviours, std::max(initial, goal.least))};
  if (!add_behaviours(behaviours, factor)) {
    factor = {.variable = variable};  // With one value it says nothing, and costs nothing.
    add_behaviours({}, factor);
  }
  const Count last = factor.size - 1;
  for (Count value = std::min(goal.least, last); value <= std::min(goal.most, last); ++value)
    factor.goal_values.push_back(value);
  return factor;
}

}  // namespace

std::vector<Factor> make_factors(const Encoding& encoding, const Budget& budget) {
  std::vector<Range> goals(encoding.variables.size(), {0, 0, unlimited_count});
  for (const auto& [variable, value] : encoding.goal) goals[variable] = {variable, value, value};
  for (const Range& range : encoding.goal_ranges) goals[range.variable] = range;
  const std::vector<Behaviours> behaviours = behaviours_by_variable(encoding, budget);
  const std::vector<bool> is_dynamic = dynamic_variables(encoding);
  std::vector<Factor> factors;
  for (const VariableId id : polled_below(goals.size(), budget)) {
    const Variable& variable = encoding.variables[id];
    // No behaviour describes a dynamic effect. With one value a factor says nothing, and so nothing wrong.
    if (is_dynamic[id]) {
      add_behaviours({}, factors.emplace_back(Factor{.variable = variable, .goal_values = {0}}));
      continue;
    }
    factors.push_back(
        make_factor(variable, behaviours[id], goals[id], variable.read(encoding.initial.data())));
  }
  return factors;
}

}  // namespace retort::planner
