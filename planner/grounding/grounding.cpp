#include "planner/grounding/grounding.hpp"

#include <algorithm>

#include "planner/problem/bindings.hpp"

namespace retort::planner {
namespace {

/// For a fact that is not in the task.
constexpr FactId left_out = UINT32_MAX;

std::vector<Amount> filled(std::vector<Amount> amounts, std::span<const FactId> slots) {
  for (Amount& amount : amounts) amount.fact = slots[amount.fact];
  return amounts;
}

/// Each fact once. One that is never reached need not be forbidden or cleared.
std::vector<FactId> filled(const std::vector<FactId>& list, std::span<const FactId> slots) {
  std::vector<FactId> facts;
  facts.reserve(list.size());
  for (const FactId slot : list) {
    if (slots[slot] != left_out && std::ranges::count(facts, slots[slot]) == 0) facts.push_back(slots[slot]);
  }
  return facts;
}

GroundAction instantiate(const Outline& outline, std::span<const FactId> slots, Cost cost) {
  const GroundAction& effects = outline.effects;
  GroundAction action{filled(effects.needs, slots),
                      filled(effects.forbids, slots),
                      filled(effects.takes, slots),
                      filled(effects.gives, slots),
                      filled(effects.clears, slots),
                      filled(effects.sets, slots),
                      cost};
  action.needs.reserve(action.needs.size() + outline.present.size());
  for (const FactId slot : outline.present) {
    const auto is_among = [&](const std::vector<Amount>& amounts) {
      return std::ranges::count(amounts, slots[slot], &Amount::fact) != 0;
    };
    if (!is_among(action.needs) && !is_among(action.takes)) action.needs.push_back({slots[slot]});
  }
  return action;
}

}  // namespace

Grounding::Grounding(const Problem& problem, Reached reached, const Budget& budget)
    : reached_(std::move(reached)) {
  std::vector<FactId> ids;
  ids.reserve(reached_.facts.size());
  for (const Reached::Entry& entry : reached_.facts) {
    budget.check();
    const bool matters = problem.is_changing(entry.fact.symbol()) || problem.goal.exact;
    ids.push_back(entry.is_reached && matters ? add_fact(entry.fact) : left_out);
  }
  for (const Wanted& part : problem.goal.parts) add_fact(part.fact);
  for (const auto [fact, count] : problem.initial) {
    if (const auto known = ids_.find(fact); known != ids_.end())
      task_.initial.push_back({known->second, count});
  }
  add_actions(ids, budget);
  aim_at(problem.goal);
}

void Grounding::aim_at(const Objective& goal) {
  task_.goal = {.exact = goal.exact};
  for (const Wanted& part : goal.parts) {
    if (part.count == 0) {
      task_.goal.absent.push_back(ids_.at(part.fact));
    } else {
      task_.goal.contains.push_back({ids_.at(part.fact), part.count});
    }
  }
}

std::vector<Firing> Grounding::firings_of(const Plan& plan) const {
  std::vector<Firing> firings;
  firings.reserve(plan.steps.size());
  for (const ActionId step : plan.steps) firings.push_back(firing_of(step));
  return firings;
}

/// Every variable stands in a pattern, so the facts in those slots tell its value.
Firing Grounding::firing_of(ActionId step) const {
  const std::size_t action = reached_.instances[step].action;
  const Outline& outline = reached_.outlines[action];
  Firing firing{action, no_bindings(outline.action->variables.size())};
  for (std::size_t slot = 0; slot < outline.open_patterns; ++slot) {
    match(outline.slots[slot], reached_.facts[reached_.slots[first_slots_[step] + slot]].fact,
          firing.bindings);
  }
  return firing;
}

FactId Grounding::add_fact(Term fact) {
  const auto [entry, is_new] = ids_.try_emplace(fact, task_.facts);
  if (!is_new) return entry->second;
  Atom atom{fact.symbol().index(), {}};
  for (const Term argument : fact.arguments()) {
    atom.arguments.push_back(objects_.try_emplace(argument, objects_.size()).first->second);
  }
  task_.atoms.push_back(std::move(atom));
  return task_.facts++;
}

void Grounding::add_actions(std::span<const FactId> ids, const Budget& budget) {
  task_.actions.reserve(reached_.instances.size());
  first_slots_.reserve(reached_.instances.size());
  auto next_slot = reached_.slots.begin();
  std::vector<FactId> slots;
  for (const auto [action, cost] : reached_.instances) {
    budget.check();
    first_slots_.push_back(next_slot - reached_.slots.begin());
    slots.resize(reached_.outlines[action].slots.size());
    for (FactId& slot : slots) slot = ids[*next_slot++];
    task_.actions.push_back(instantiate(reached_.outlines[action], slots, cost));
  }
}

}  // namespace retort::planner
