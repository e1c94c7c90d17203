#include "planner/lifted/simulator.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/limits/polling.hpp"
#include "engine/base/source/wording.hpp"
#include "engine/language/terms/walk.hpp"
#include "planner/lifted/costs.hpp"
#include "theories/reactions/formulas/outcome.hpp"

namespace retort::planner {
namespace {

/// Beyond this, the copies in `1000 of coin` are counted. A join takes a level for each pattern.
constexpr Count most_copies_matched = 8;

void add_copies(Step::Facts& facts, Copies more) {
  Copies* const known = std::ranges::find(facts, more.fact, &Copies::fact);
  if (known == facts.end()) {
    facts.push_back(more);
  } else {
    known->count += more.count;
  }
}

std::vector<Term> thinned(std::span<const Term> patterns) {
  std::vector<Term> fewer;
  for (const auto [pattern, count] : tally(patterns))
    fewer.insert(fewer.end(), std::min(count, most_copies_matched), pattern);
  return fewer;
}

/// An integer may have millions of digits.
constexpr std::size_t longest_in_message = 300;

}  // namespace

Simulator::Runner::Runner(const Action& action, PlannerSwitches switches)
    : taken(tally(action.taken)),
      required(required_by(action)),
      products(tally(action.products)),
      matched(action) {
  require_handled(action, action_parts, "the simulator");
  // Fewer copies of a pattern bind the same variables, so no match is lost. `has_enough` counts the rest.
  if (switches.is_on(PlannerShortCut::counted_copies)) {
    matched.taken = thinned(action.taken);
    matched.kept = thinned(action.kept);
  }
  has_unmatched_copies =
      matched.taken.size() + matched.kept.size() < action.taken.size() + action.kept.size();
}

Simulator::Simulator(const Problem& problem, const MutationStrategy& strategy, Budget& budget,
                     PlannerSwitches switches)
    : problem_(problem),
      switches_(switches),
      matching_(*problem.program, store_, strategy, budget),
      view_(problem.program->terms, store_),
      interpreter_(*problem.background, view_, budget, switches.is_on(PlannerShortCut::witnesses)),
      runners_(problem.actions.size()) {
  for (const auto [fact, count] : polled(problem.initial, budget)) store_.add(fact, count);
}

Count Simulator::count(Term fact) const {
  const StoreSlot slot = store_.find(fact);
  return slot == no_slot ? 0 : static_cast<Count>(store_[slot].count);
}

std::vector<Copies> Simulator::facts() const {
  std::vector<Copies> facts;
  for (const auto [fact, count] : store_.elements()) facts.push_back({fact, static_cast<Count>(count)});
  return facts;
}

bool Simulator::satisfies(const Objective& goal) {
  std::uint64_t wanted = 0;
  for (const Wanted& part : goal.parts) {
    if (!part.is_met_by(count(part.fact))) return false;
    wanted += part.count;
  }
  return (!goal.exact || wanted == store_.size()) && first_unmet(goal.conditions) == nullptr;
}

Term Simulator::evaluate(const Requirement& requirement) {
  interpreter_.bind({});
  try {
    return interpreter_.evaluate(requirement.formula);
  } catch (const Error& error) {
    if (error.kind() == Error::Kind::input) throw;
    fail_running(requirement.span, error.what());
  }
}

const Requirement* Simulator::first_unmet(std::span<const Requirement> requirements) {
  for (const Requirement& requirement : requirements)
    if (evaluate(requirement) != formulas::yes) return &requirement;
  return nullptr;
}

std::vector<Step> Simulator::all_steps() {
  std::vector<Step> steps;
  for (std::size_t action = 0; action < runners_.size(); ++action) {
    join_of(action).start();
    collect(action, steps);
  }
  return steps;
}

std::vector<Step> Simulator::steps_named(Term label) {
  const std::size_t action = problem_.action_of(label);
  std::vector<Step> steps;
  join_of(action).start_with_labels(std::span(&label, 1));
  collect(action, steps);
  return steps;
}

std::optional<Step> Simulator::step_for(const Firing& firing) {
  if (std::ranges::any_of(firing.bindings, &Term::is_variable)) return complete(firing);
  const Action& action = problem_.actions[firing.action];
  const auto is_there = [&](Term fact) { return store_.contains(evaluator_.value(fact, firing.bindings)); };
  const auto holds = [&](Term condition) { return evaluator_.holds(condition, firing.bindings); };
  const bool applies =
      has_enough(runner(firing.action), firing.bindings) && std::ranges::all_of(action.present, is_there) &&
      std::ranges::all_of(action.conditions, holds) && std::ranges::none_of(action.absent, is_there);
  return applies ? make_step(firing.action, firing.bindings) : std::nullopt;
}

/// A register is the one fact with its other arguments, so there is at most one way.
std::optional<Step> Simulator::complete(const Firing& firing) {
  StoreJoin& join = join_of(firing.action);
  join.start();
  for (std::size_t variable = 0; variable < firing.bindings.size(); ++variable)
    if (!firing.bindings[variable].is_variable()) join.bind(variable, firing.bindings[variable]);
  std::vector<Step> steps;
  collect(firing.action, steps);
  return steps.empty() ? std::nullopt : std::optional(std::move(steps.front()));
}

void Simulator::change(Term fact, Count difference) {
  if (difference != 0) interpreter_.forget();
  if (difference > 0) store_.add(fact, difference);
  if (difference < 0) store_.remove(store_.find(fact), -difference);
}

void Simulator::apply(const Step& step) {
  for (const auto [fact, count] : step.takes) change(fact, -count);
  for (const auto [fact, count] : step.gives) change(fact, count);
}

void Simulator::undo(const Step& step) {
  for (const auto [fact, count] : step.gives) change(fact, -count);
  for (const auto [fact, count] : step.takes) change(fact, count);
}

Simulator::Runner& Simulator::runner(std::size_t action) {
  if (!runners_[action]) runners_[action] = std::make_unique<Runner>(problem_.actions[action], switches_);
  return *runners_[action];
}

StoreJoin& Simulator::join_of(std::size_t action) {
  Runner& prepared = runner(action);
  if (!prepared.join) prepared.join.emplace(matching_, prepared.matched);
  return *prepared.join;
}

void Simulator::collect(std::size_t action, std::vector<Step>& steps) {
  const std::size_t first = steps.size();
  const Runner& prepared = runner(action);
  StoreJoin& join = join_of(action);
  try {
    while (join.next()) {
      if (steps.size() > first && std::ranges::equal(steps.back().firing.bindings, join.bindings())) continue;
      if (prepared.has_unmatched_copies && !has_enough(prepared, join.bindings())) continue;
      if (std::optional<Step> step = make_step(action, join.bindings())) steps.push_back(*std::move(step));
    }
  } catch (const Error& error) {
    if (error.kind() == Error::Kind::input) throw;
    fail_in(action, error);
  }
}

bool Simulator::has_enough(const Runner& action, std::span<const Term> bindings) {
  return std::ranges::all_of(evaluate(action.required, bindings),
                             [&](Copies need) { return count(need.fact) >= need.count; });
}

std::optional<Step> Simulator::make_step(std::size_t action, std::span<const Term> bindings) {
  const Runner& prepared = runner(action);
  const Action& rule = problem_.actions[action];
  Step step{{action, {bindings.begin(), bindings.end()}},
            evaluator_.value(rule.labels[0], bindings),
            evaluate(prepared.taken, bindings),
            evaluate(prepared.products, bindings),
            0,
            exact_cost(rule, bindings, evaluator_)};
  if (!rule.effects.empty() && !add_outcome(rule, step)) return std::nullopt;
  step.cost = as_cost(problem_, step.exact_cost, rule.rule->span);
  add_set_effects(rule, step);
  return step;
}

/// False if the action does not apply. Records only what changes.
bool Simulator::add_outcome(const Action& action, Step& step) {
  interpreter_.bind(step.firing.bindings);
  const formulas::Outcome outcome = formulas::fire(action, interpreter_);
  if (outcome.applies != formulas::yes) return false;
  step.exact_cost = outcome.cost;
  for (const auto [fact, copies] : formulas::differences(outcome.changes, max_count, interpreter_))
    (copies > 0 ? step.gives : step.takes).push_back({fact, std::abs(copies)});
  return true;
}

Step::Facts Simulator::evaluate(std::span<const Copies> facts, std::span<const Term> bindings) {
  Step::Facts values;
  values.reserve(facts.size());
  for (const auto [fact, count] : facts) add_copies(values, {evaluator_.value(fact, bindings), count});
  return values;
}

/// Records only what changes: deleting an absent fact does nothing, and nor does deleting and adding one.
void Simulator::add_set_effects(const Action& action, Step& step) {
  Step::Facts targets;
  const auto aim = [&](Term expression, Count copies) {
    const Term fact = evaluator_.value(expression, step.firing.bindings);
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

void Simulator::fail_in(std::size_t action, const Error& error) {
  const Action& rule = problem_.actions[action];
  const StoreJoin& join = join_of(action);
  std::vector<std::string> met;
  for (const auto [fact, copies] : tally(join.elements()))
    met.push_back(problem_.vocabulary.spell(fact, copies));
  const Term label = substitute(problem_.program->terms, rule.labels[0], join.bindings());
  fail_running(rule.rule->span,
               fmt::format("{}, in the step {}{}{}", error.what(),
                           shortened(problem_.vocabulary.spell(label), longest_in_message),
                           met.empty() ? "" : " with ", shortened(listed(met), longest_in_message)));
}

}  // namespace retort::planner
