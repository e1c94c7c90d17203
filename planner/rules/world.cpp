#include "planner/rules/world.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "engine/terms/walk.hpp"
#include "planner/description/wording.hpp"

namespace retort::planner {
namespace {

void add_copies(std::vector<Copies>& facts, Copies more) {
  const auto known = std::ranges::find(facts, more.fact, &Copies::fact);
  if (known == facts.end()) {
    facts.push_back(more);
  } else {
    known->count += more.count;
  }
}

}  // namespace

World::Runner::Runner(Reactor& reactor, const Action& action)
    : join(reactor, action), taken(tally(action.taken)), products(tally(action.products)) {}

World::World(const Problem& problem, const MutationStrategy& strategy, Budget& budget)
    : problem_(problem),
      reactor_(*problem.program, soup_, strategy, budget),
      calculator_(problem, budget),
      runners_(problem.actions.size()) {
  for (const auto [fact, count] : problem.initial) soup_.add(fact, count);
}

Count World::count(Term fact) const {
  const SoupSlot slot = soup_.find(fact);
  return slot == no_slot ? 0 : static_cast<Count>(soup_[slot].count);
}

std::vector<Copies> World::facts() const {
  std::vector<Copies> facts;
  for (const auto [fact, count] : soup_.elements()) facts.push_back({fact, static_cast<Count>(count)});
  return facts;
}

bool World::satisfies(const Objective& goal) const {
  std::uint64_t wanted = 0;
  for (const Wanted& part : goal.parts) {
    if (!part.is_met_by(count(part.fact))) return false;
    wanted += part.count;
  }
  return !goal.exact || wanted == soup_.size();
}

std::vector<Step> World::all_steps() {
  std::vector<Step> steps;
  for (std::size_t action = 0; action < runners_.size(); ++action) {
    runner(action).join.start();
    collect(action, steps);
  }
  return steps;
}

std::vector<Step> World::steps_named(Term label) {
  const std::size_t action = problem_.action_of(label);
  std::vector<Step> steps;
  runner(action).join.start_with_labels(std::span(&label, 1));
  collect(action, steps);
  return steps;
}

std::optional<Step> World::step_for(const Firing& firing) {
  SoupJoin& join = runner(firing.action).join;
  join.start();
  for (std::size_t variable = 0; variable < firing.bindings.size(); ++variable) {
    join.bind(variable, firing.bindings[variable]);
  }
  return join.next() ? std::optional(step_at_match(firing.action)) : std::nullopt;
}

void World::change(Term fact, Count difference) {
  if (difference > 0) soup_.add(fact, difference);
  if (difference < 0) soup_.remove(soup_.find(fact), -difference);
}

void World::apply(const Step& step) {
  for (const auto [fact, count] : step.takes) change(fact, -count);
  for (const auto [fact, count] : step.gives) change(fact, count);
}

void World::undo(const Step& step) {
  for (const auto [fact, count] : step.gives) change(fact, -count);
  for (const auto [fact, count] : step.takes) change(fact, count);
}

World::Runner& World::runner(std::size_t action) {
  if (!runners_[action]) runners_[action] = std::make_unique<Runner>(reactor_, problem_.actions[action]);
  return *runners_[action];
}

void World::collect(std::size_t action, std::vector<Step>& steps) {
  const std::size_t first = steps.size();
  SoupJoin& join = runner(action).join;
  try {
    while (join.next()) {
      const bool is_repeat =
          steps.size() > first && std::ranges::equal(steps.back().firing.bindings, join.bindings());
      if (!is_repeat) steps.push_back(step_at_match(action));
    }
  } catch (const Error& error) {
    fail_in(action, error);
  }
}

Step World::step_at_match(std::size_t action) {
  const Runner& matched = runner(action);
  const Action& rule = problem_.actions[action];
  const std::span<const Term> bindings = matched.join.bindings();
  Step step{{action, {bindings.begin(), bindings.end()}},
            calculator_.value(rule.labels[0], bindings),
            evaluate(matched.taken, bindings),
            evaluate(matched.products, bindings),
            calculator_.cost(rule, bindings)};
  add_set_effects(rule, step);
  return step;
}

std::vector<Copies> World::evaluate(std::span<const Copies> facts, std::span<const Term> bindings) {
  std::vector<Copies> values;
  values.reserve(facts.size());
  for (const auto [fact, count] : facts) add_copies(values, {calculator_.value(fact, bindings), count});
  return values;
}

/// Records only what changes: deleting an absent fact does nothing, and nor does deleting and adding one.
void World::add_set_effects(const Action& action, Step& step) {
  std::vector<Copies> targets;
  const auto aim = [&](Term expression, Count copies) {
    const Term fact = calculator_.value(expression, step.firing.bindings);
    if (std::ranges::count(targets, fact, &Copies::fact) == 0) targets.push_back({fact, copies});
  };
  for (const Term fact : action.ensured) aim(fact, 1);
  for (const Term fact : action.erased) aim(fact, 0);
  for (const auto [fact, copies] : targets) {
    const Count difference = copies - count(fact);
    if (difference > 0) step.gives.push_back({fact, difference});
    if (difference < 0) step.takes.push_back({fact, -difference});
  }
}

void World::fail_in(std::size_t action, const Error& error) {
  const Action& rule = problem_.actions[action];
  const SoupJoin& join = runner(action).join;
  std::vector<std::string> met;
  for (const auto [fact, copies] : tally(join.elements()))
    met.push_back(problem_.vocabulary.spell(fact, copies));
  const Term label = substitute(problem_.program->terms, rule.labels[0], join.bindings());
  fail_running(rule.rule->span,
               fmt::format("{}, in the step {}{}{}", error.what(), problem_.vocabulary.spell(label),
                           met.empty() ? "" : " with ", listed(met)));
}

}  // namespace retort::planner
