#include "engine/calculi/step.hpp"

#include <algorithm>

#include "engine/language/terms/walk.hpp"

namespace retort::calculi {

Step::Step(const Move& move, AdmissibleGoal& goal, Setting& shared)
    : setting(shared),
      left(move.flipped ? goal.statements[move.place].right : goal.statements[move.place].left),
      right(move.flipped ? goal.statements[move.place].left : goal.statements[move.place].right),
      move_(move),
      goal_(goal),
      old_(goal.statements[move.place]),
      origin_(old_.origin) {}

void Step::take(const Move& move, AdmissibleGoal& goal, Setting& setting) {
  Step step(move, goal, setting);
  move.transformation->apply(step);
  const auto place = goal.statements.erase(goal.statements.begin() + move.place);
  goal.statements.insert(place, step.added_.begin(), step.added_.end());
  if (!step.binding_) return;
  const auto [variable, value] = *step.binding_;
  if (!value.is_variable()) step.wake_producer(variable);
  propagate(goal, variable, value, setting.program.terms, setting.budget);
}

/// The suspension moves to the statement that needs it. It so waits for the guards to the left of that one.
void Step::wake_producer(Term variable) {
  const auto here = goal_.statements.begin() + move_.place;
  const auto producer = std::find_if(goal_.statements.begin(), here, [&](const Statement& statement) {
    return statement.is_approximation() && statement.right == variable;
  });
  if (producer != here) std::rotate(producer, producer + 1, here);
}

Term Step::make_variable(std::string_view name) {
  if (goal_.naming)
    goal_.naming->names.push_back(std::string(name) + '_' + std::to_string(goal_.naming->variants));
  return Term::variable(goal_.variable_count++);
}

Term Step::fresh_variable() {
  if (goal_.naming) ++goal_.naming->variants;
  return make_variable("u");
}

Rule Step::variant() {
  const Rule& rule = *move_.rule;
  if (goal_.naming) ++goal_.naming->variants;
  std::vector<Term> fresh;
  fresh.reserve(rule.variables.size());
  for (const std::string& name : rule.variables)
    fresh.push_back(name == "_" ? fresh_variable() : make_variable(name));
  const auto renamed = [&](Term term) { return substitute(setting.program.terms, term, fresh); };
  Rule variant{.head = renamed(rule.head), .body = renamed(rule.body)};
  for (const auto& [one, other] : rule.conditions)
    variant.conditions.push_back({renamed(one), renamed(other)});
  const Symbol head = rule.head.symbol();
  if (head.is_function() && setting.program[head].origin == Origin::user) origin_ = &rule.span;
  return variant;
}

Term Step::imitate(Term term) {
  if (term.arguments().empty()) return term;
  std::vector<Term> fresh(term.arguments().size());
  std::ranges::generate(fresh, [&] { return fresh_variable(); });
  return setting.program.terms.make(term.symbol(), fresh);
}

void Step::approximate(Term expression, Term term) {
  added_.push_back({Statement::Kind::approximation, expression, term, origin_});
}

void Step::join(Term one, Term other) {
  const Span* origin = one.is_data() ? old_.origin : origin_;
  // A statement that was read from right to left keeps the sides that the user gave it.
  if (move_.flipped) std::swap(one, other);
  added_.push_back({Statement::Kind::joinability, one, other, origin});
}

void Step::approximate_arguments(Term expression, Term term) {
  for (std::size_t i = 0; i < expression.arguments().size(); ++i)
    added_.push_back({Statement::Kind::approximation, expression[i], term[i], old_.origin});
}

void Step::join_arguments(Term one, Term other) {
  for (std::size_t i = 0; i < one.arguments().size(); ++i) join(one[i], other[i]);
}

void Step::require(std::span<const Joinability> conditions) {
  for (const auto& [one, other] : conditions)
    added_.push_back({Statement::Kind::joinability, one, other, origin_});
}

void Step::restate(Term new_left, Term new_right) {
  if (old_.is_approximation()) return approximate(new_left, new_right);
  join(new_left, new_right);
}

void Step::defer_error() {
  added_.push_back(old_);
  added_.back().faulty = true;
}

}  // namespace retort::calculi
