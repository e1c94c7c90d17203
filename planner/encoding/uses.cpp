#include "planner/encoding/uses.hpp"

#include <map>
#include <utility>

#include <absl/container/flat_hash_map.h>

namespace retort::planner {
namespace {

/// Gathers the uses of one action at a time.
class UseList {
 public:
  explicit UseList(std::size_t facts) : places_(facts) {}

  const std::vector<Use>& of(const GroundAction& action) {
    uses_.clear();
    for (const auto& [fact, count] : action.needs) use_of(fact).least += count;
    for (const FactId fact : action.forbids) use_of(fact).forbidden = true;
    for (const FactId fact : action.clears) use_of(fact).cleared = true;
    for (const auto& [fact, count] : action.takes) {
      Use& use = use_of(fact);
      use.least += count;
      if (!use.cleared) use.delta -= count;
    }
    for (const auto& [fact, count] : action.gives) use_of(fact).delta += count;
    for (const FactId fact : action.sets) use_of(fact).set = true;
    std::ranges::sort(uses_, {}, &Use::fact);
    return uses_;
  }

 private:
  Use& use_of(FactId fact) {
    std::uint32_t& place = places_[fact];
    if (place >= uses_.size() || uses_[place].fact != fact) {
      place = uses_.size();
      uses_.push_back({.fact = fact});
    }
    return uses_[place];
  }

  std::vector<Use> uses_;
  std::vector<std::uint32_t> places_;
};

void add_branches(const Dynamics& dynamics, ActionId action, UseList& list, NormalTask& normal) {
  using Kind = DynamicEffect::Kind;
  std::map<Gate, GroundAction> branches;
  const auto add_row = [&](std::span<const Use> uses) {
    normal.actions.push_back(action);
    normal.uses.push_back(uses);
  };
  for (const DynamicEffect& effect : dynamics.effects[action]) {
    if (effect.is_update()) continue;
    if (dynamics.circuit.kind(effect.amount) != GateKind::constant) {
      add_row(std::array{Use{.fact = effect.target, .delta = effect.kind == Kind::take ? -1 : max_count}});
    } else if (effect.kind == Kind::erase || effect.kind == Kind::ensure) {
      (effect.kind == Kind::erase ? branches[effect.condition].clears : branches[effect.condition].sets)
          .push_back(effect.target);
    } else {
      (effect.kind == Kind::take ? branches[effect.condition].takes : branches[effect.condition].gives)
          .push_back({effect.target, dynamics.circuit.constant(effect.amount).num});
    }
  }
  for (const auto& [condition, branch] : branches) add_row(list.of(branch));
}

std::vector<Reading> readings_of(const Circuit& circuit, std::size_t facts) {
  std::vector<Reading> readings(facts);
  for (Gate gate = 0; gate < circuit.size(); ++gate) {
    const GateKind kind = circuit.kind(gate);
    if (kind != GateKind::holds && kind != GateKind::count) continue;
    Reading& reading = readings[circuit.index(gate)];
    reading = std::max(reading, kind == GateKind::count ? Reading::count : Reading::presence);
  }
  return readings;
}

std::vector<Use> uses_of(const GroundGoal& goal, UseList& list) {
  absl::flat_hash_map<FactId, Count> least;
  for (const auto [fact, count] : goal.contains) least[fact] += count;
  for (const auto [fact, count] : goal.at_least) least[fact] = std::max(least[fact], count);
  GroundAction conditions{.forbids = goal.absent};
  for (const auto& [fact, count] : least) conditions.needs.push_back({fact, count});
  return list.of(conditions);
}

}  // namespace

NormalTask normalise(const Task& task, const Budget& budget) {
  NormalTask normal{.initial = std::vector<Count>(task.facts), .exact_goal = task.goal.exact};
  for (const auto [fact, count] : task.initial) normal.initial[fact] += count;
  normal.uses.reserve(task.actions.mentions());
  UseList list(task.facts);
  GroundAction unpacked;
  for (const ActionId action : polled_below(task.actions.size(), budget)) {
    normal.actions.push_back(action);
    task.actions.unpack(action, unpacked);
    normal.uses.push_back(list.of(unpacked));
    if (task.dynamics) add_branches(*task.dynamics, action, list, normal);
  }
  normal.goal = uses_of(task.goal, list);
  if (task.goal.exact) normal.exact_counts = task.goal.contains;
  normal.goal_conditions = task.goal.conditions;
  normal.dynamics = task.dynamics;
  if (task.dynamics) normal.readings = readings_of(task.dynamics->circuit, task.facts);
  return normal;
}

}  // namespace retort::planner
