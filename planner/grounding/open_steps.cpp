#include "planner/grounding/open_steps.hpp"

#include "engine/base/limits/polling.hpp"

namespace retort::planner {

OpenSteps::OpenSteps(const Problem& problem, std::span<const ActionTemplate> templates,
                     const Registers& registers, FactTable& facts, PlannerSwitches switches,
                     const Budget& budget, std::function<void(Term)> reach)
    : problem_(problem),
      templates_(templates),
      registers_(registers),
      budget_(budget),
      reach_(std::move(reach)),
      view_(problem, registers, facts, budget),
      interpreter_(*problem.background, view_, budget, switches.is_on(PlannerShortCut::witnesses)) {}

void OpenSteps::add(std::size_t action, std::span<const Term> bindings, std::span<const FactId> slots) {
  instances_.push_back({action, {bindings.begin(), bindings.end()}, {slots.begin(), slots.end()}});
  evaluate(instances_.size() - 1);
  if (instances_.back().outcome.applies == formulas::no && !view_.is_provisional()) instances_.pop_back();
}

void OpenSteps::announce(NumberedFact fact) {
  view_.announce(fact, overtaken_);
  for (const RelaxedView::Asker number : overtaken_)
    if (!std::exchange(instances_[number].is_stale, true)) stale_.push_back(number);
  overtaken_.clear();
}

bool OpenSteps::refresh() {
  const std::vector<RelaxedView::Asker> stale = std::exchange(stale_, {});
  for (const RelaxedView::Asker number : polled(stale, budget_)) evaluate(number);
  return !stale.empty();
}

void OpenSteps::evaluate(RelaxedView::Asker number) {
  Instance& instance = instances_[number];
  instance.is_stale = false;
  latest_action_ = instance.action;
  view_.answer(number);
  interpreter_.bind(instance.bindings);
  instance.outcome = formulas::fire(*templates_[instance.action].action, interpreter_);
  std::vector<formulas::Change>& changes = instance.outcome.changes;
  if (instance.outcome.applies == formulas::no) {
    changes = {};
    return;
  }
  registers_.make_updates(changes);
  check_targets(changes);
  std::erase_if(changes, [](const formulas::Change& change) {
    return change.kind == formulas::Op::need ||
           (change.kind <= formulas::Op::give && change.amount == Term::small(0));
  });
  for (const formulas::Change& change : changes) {
    if (formulas::is_update(change.kind)) reach_(change.target[0]);
    if (change.kind == formulas::Op::give || change.kind == formulas::Op::ensure) reach_(change.target);
  }
}

/// A step may need a fact that depends on the state, unless that could be one that it also needs or changes.
void OpenSteps::check_targets(std::span<const formulas::Change> changes) const {
  for (const formulas::Change& change : changes) {
    if (formulas::is_update(change.kind) || !formulas::is_open(change.target)) continue;
    const auto is_alike = [&](const formulas::Change& other) {
      return other.target.has_head(change.target.symbol());
    };
    if (change.kind != formulas::Op::need || std::ranges::count_if(changes, is_alike) > 1)
      throw formulas::NeedsValue();
  }
}

void OpenSteps::complete(OpenFormulas& open) {
  view_.answer(std::nullopt);
  const auto evaluated = [&](Term formula) {
    budget_.check();
    interpreter_.bind({});
    const Term rest = interpreter_.evaluate(formula);
    define_atoms_in(rest, open);
    return rest;
  };
  const formulas::Algebra& algebra = interpreter_.algebra();
  for (const Requirement& each : problem_.goal.conditions) open.goals[each.formula] = evaluated(each.formula);
  for (const Wanted& part : problem_.goal.parts)
    if (registers_.has(part.fact.symbol()))
      open.goals[part.fact] = evaluated(algebra.make(formulas::Op::holds, {part.fact}));
  std::vector<Term> constraints;
  constraints.reserve(problem_.constraints.size());
  for (const Requirement& each : problem_.constraints) constraints.push_back(evaluated(each.formula));
  open.constraint = algebra.connect(formulas::Op::conjunction, constraints);
  if (problem_.background->definitions.empty()) return;
  for (const formulas::Outcome& outcome : polled(open.outcomes, budget_)) {
    for (const Term formula : {outcome.applies, outcome.cost}) define_atoms_in(formula, open);
    for (const formulas::Change& change : outcome.changes)
      for (const Term formula : {change.condition, change.amount}) define_atoms_in(formula, open);
  }
}

void OpenSteps::define_atoms_in(Term formula, OpenFormulas& open) {
  for (std::vector<Term> pending{formula}; !pending.empty();) {
    budget_.check();
    const Term part = pending.back();
    pending.pop_back();
    if (!formulas::is_open(part) || formulas::is(formulas::Op::holds, part) || !searched_.insert(part).second)
      continue;
    if (!formulas::is(formulas::Op::derived, part)) {
      pending.insert(pending.end(), part.arguments().begin(), part.arguments().end());
      continue;
    }
    // Only the situation may end a recursion through arithmetic.
    if (open.definitions.size() == most_ground_axioms) throw formulas::NeedsValue();
    interpreter_.bind({});
    pending.push_back(open.definitions[part[0]] = interpreter_.unfold(part[0]));
  }
}

}  // namespace retort::planner
