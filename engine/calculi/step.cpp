#include "engine/calculi/step.hpp"

#include <algorithm>

#include <absl/container/inlined_vector.h>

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
  if (step.woken_) step.wake_producer(*step.woken_);
  if (!step.substitution_.empty()) propagate(goal, step.substitution_, setting.program.terms, setting.budget);
}

void Step::bind(Term variable, Term value) {
  assert(variable.is_variable() && substitution_.empty());
  substitution_.emplace(variable, value);
  if (!value.is_variable()) woken_ = variable;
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

// A pattern is linear and its variables do not occur in the expression (LIN and NCYC), so they can all be
// replaced at once.
void Step::pass(Term expression, Term pattern) {
  for (absl::InlinedVector<std::pair<Term, Term>, 8> pending{{expression, pattern}}; !pending.empty();) {
    setting.budget.check();
    const auto [part, target] = pending.back();
    pending.pop_back();
    if (target.is_variable() && (part.is_variable() || is_constructed(part))) {
      substitution_.emplace(target, share(part));
    } else if (!same_free_head(part, target)) {
      added_.push_back({Statement::Kind::approximation, part, target, old_.origin});
    } else {
      for (std::size_t i = part.arguments().size(); i-- > 0;) pending.emplace_back(part[i], target[i]);
    }
  }
}

Term Step::share(Term expression) {
  if (expression.is_data()) return expression;
  const auto suspend = [&](Term part) -> std::optional<Term> {
    if (part.is_data()) return part;
    if (is_constructed(part)) return std::nullopt;
    return added_.emplace_back(Statement{Statement::Kind::approximation, part, fresh_variable(), old_.origin})
        .right;
  };
  return rewrite(setting.program.terms, expression, suspend, setting.budget);
}

void Step::defer_error() {
  added_.push_back(old_);
  added_.back().faulty = true;
}

}  // namespace retort::calculi
