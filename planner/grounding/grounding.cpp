#include "planner/grounding/grounding.hpp"

#include <algorithm>

#include "engine/base/limits/polling.hpp"
#include "planner/lifted/bindings.hpp"

namespace retort::planner {
namespace {

/// For a fact that is not in the task.
constexpr FactId left_out = UINT32_MAX;

void fill_in(std::vector<Amount>& amounts, std::span<const FactId> slots) {
  for (Amount& amount : amounts) amount.fact = slots[amount.fact];
}

/// A fact that is never reached need not be forbidden or cleared.
void fill_in(std::vector<FactId>& facts, std::span<const FactId> slots) {
  for (FactId& fact : facts) fact = slots[fact];
  std::erase(facts, left_out);
}

/// Reuses the room that `action` has.
void instantiate(const ActionTemplate& schema, std::span<const FactId> slots, GroundAction& action) {
  action = schema.effects;
  for (std::vector<Amount>* amounts : {&action.needs, &action.takes, &action.gives}) fill_in(*amounts, slots);
  for (std::vector<FactId>* facts : {&action.forbids, &action.clears, &action.sets}) fill_in(*facts, slots);
  for (const FactId slot : schema.present) {
    const auto is_among = [&](const std::vector<Amount>& amounts) {
      return std::ranges::count(amounts, slots[slot], &Amount::fact) != 0;
    };
    if (!is_among(action.needs) && !is_among(action.takes)) action.needs.push_back({slots[slot]});
  }
}

}  // namespace

Grounding::Grounding(const Problem& problem, Reached reached, PlannerSwitches switches, const Budget& budget)
    : reached_(std::move(reached)) {
  std::vector<FactId> ids;
  ids.reserve(reached_.facts.size());
  const bool keeps_static_facts = problem.goal.exact || !switches.is_on(PlannerShortCut::static_facts);
  const auto matters = [&](const FactEntry& entry) {
    return entry.is_reached && (problem.is_changing(entry.fact.symbol()) || keeps_static_facts);
  };
  // Growing these would be a long pause.
  const std::size_t most_facts = std::ranges::count_if(reached_.facts, matters) + problem.goal.parts.size();
  ids_.reserve(most_facts);
  task_.atoms.reserve(most_facts);
  for (const FactEntry& entry : polled(reached_.facts, budget))
    ids.push_back(matters(entry) ? add_fact(entry.fact) : left_out);
  for (const Wanted& part : problem.goal.parts) add_fact(fact_in_task(part.fact));
  for (const auto [fact, count] : polled(problem.initial, budget)) {
    if (const auto known = ids_.find(fact_in_task(fact)); known != ids_.end())
      task_.initial.push_back({known->second, count});
  }
  if (reached_.open)
    builder_ = std::make_unique<DynamicsBuilder>(problem, *reached_.open, reached_.registers, ids_, budget);
  add_actions(ids, budget);
  aim_at(problem.goal);
  if (builder_) task_.dynamics = builder_->finish();
}

Term Grounding::fact_in_task(Term fact) const {
  return reached_.registers.has(fact.symbol()) ? reached_.registers.key_of(fact) : fact;
}

void Grounding::aim_at(const Objective& goal) {
  task_.goal = {.exact = goal.exact};
  for (const Wanted& part : goal.parts) {
    if (part.count == 0) {
      task_.goal.absent.push_back(ids_.at(part.fact));
    } else {
      task_.goal.contains.push_back({ids_.at(fact_in_task(part.fact)), part.count});
    }
    if (reached_.registers.has(part.fact.symbol()))
      builder_->add_to(task_.goal, reached_.open->goals.at(part.fact));
  }
  for (const Requirement& each : goal.conditions)
    builder_->add_to(task_.goal, reached_.open->goals.at(each.formula));
}

std::vector<Firing> Grounding::firings_of(const Plan& plan) const {
  std::vector<Firing> firings;
  firings.reserve(plan.steps.size());
  for (const ActionId step : plan.steps) firings.push_back(firing_of(step));
  return firings;
}

/// Every variable stands in a pattern, so the facts in those slots tell its value, unless that is in a
/// register.
Firing Grounding::firing_of(ActionId step) const {
  const std::size_t action = reached_.instances[step].action;
  const ActionTemplate& schema = reached_.templates[action];
  Firing firing{action, no_bindings(schema.action->variables.size())};
  for (std::size_t slot = 0; slot < schema.open_patterns; ++slot) {
    match(schema.slots[slot], reached_.facts[reached_.slots[first_slots_[step] + slot]].fact,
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
  first_slots_.reserve(reached_.instances.size());
  auto next_slot = reached_.slots.begin();
  std::vector<FactId> slots;
  GroundAction instance;
  for (const auto [action, cost] : polled(reached_.instances, budget)) {
    first_slots_.push_back(next_slot - reached_.slots.begin());
    slots.resize(reached_.templates[action].slots.size());
    for (FactId& slot : slots) slot = ids[*next_slot++];
    instantiate(reached_.templates[action], slots, instance);
    instance.cost = cost;
    if (builder_)
      builder_->add_action(reached_.open->outcomes[task_.actions.size()], *reached_.templates[action].action,
                           instance);
    task_.actions.push_back(instance);
  }
}

}  // namespace retort::planner
