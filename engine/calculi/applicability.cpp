#include "engine/calculi/applicability.hpp"

#include <algorithm>

#include <absl/container/flat_hash_set.h>
#include <absl/container/inlined_vector.h>

#include "engine/calculi/primitive.hpp"
#include "engine/calculi/rules.hpp"
#include "engine/language/terms/walk.hpp"

namespace retort::calculi {
namespace {

bool same_head(Term one, Term other) {
  return one.top() == other.top();
}

const Transformation* if_algebraic(Term term, const Transformation& mutation) {
  return term.is_algebraic() ? &mutation : nullptr;
}

bool occurs(Term variable, Term term) {
  return std::ranges::count(variables_of(term), variable.variable_index()) != 0;
}

/// Whether `variable == term` closes a chain of statements that each put a variable under free constructors.
/// The paper's chains hold nothing else. These may also pass through `x == y` and `x -> y`, which is as
/// sound, and which keeps LNCEC from imitating for ever where its first phase may not eliminate them.
bool closes_cycle(Term variable, Term term, const AdmissibleGoal& goal) {
  absl::flat_hash_set<Term> reached;
  std::vector<Term> pending;
  const auto reach_safe_variables = [&](Term from) {
    visit(from, [&](Term part) {
      if (part.is_ground() || !reached.insert(part).second) return false;
      if (part.is_variable()) pending.push_back(part);
      return part.has_head(Symbol::Kind::free);
    });
  };
  reach_safe_variables(term);
  while (!pending.empty() && !reached.contains(variable)) {
    const Term next = pending.back();
    pending.pop_back();
    for (const Statement& statement : goal.statements) {
      if (statement.right == next) reach_safe_variables(statement.left);
      if (statement.left == next && !statement.is_approximation()) reach_safe_variables(statement.right);
    }
  }
  return reached.contains(variable);
}

/// `variable == term`, where the term is a variable or starts with a constructor.
Applicable on_variable(Calculus calculus, Term variable, Term term, const AdmissibleGoal& goal,
                       const Roles& roles) {
  if (!term.is_variable() && !term.is_ground() && closes_cycle(variable, term, goal)) return {&cycle};
  const Applicable imitations{&imitation_decomposition_join, if_algebraic(term, imitation_mutation_join)};
  if (calculus == Calculus::lncec) return term.is_variable() ? Applicable{} : imitations;
  if (roles[variable].is_produced()) return {};
  if (term == variable) return {&identity};
  if (occurs(variable, term)) return imitations;
  if (roles.is_settled(term)) return {&binding};
  return {term.is_variable() ? nullptr : &imitation_join};
}

Applicable flip(Applicable rules) {
  rules.flipped = true;
  return rules;
}

Applicable on_joinability(Calculus calculus, const Statement& statement, const AdmissibleGoal& goal,
                          const Roles& roles) {
  const Term left = statement.left;
  const Term right = statement.right;
  if (is_operation(left) && !waits(left, right, statement, roles)) return {&primitive};
  if (is_call(left)) return {nullptr, &narrowing_join};
  if (is_operation(right) && !waits(right, left, statement, roles)) return flip({&primitive});
  if (is_call(right)) return flip({nullptr, &narrowing_join});
  if (is_operation(left) || is_operation(right)) return {};
  if (right.is_variable()) return flip(on_variable(calculus, right, left, goal, roles));
  if (left.is_variable()) return on_variable(calculus, left, right, goal, roles);
  return {same_head(left, right) ? &decomposition_join : nullptr, if_algebraic(left, mutation_join)};
}

Applicable on_approximation(Calculus calculus, const Statement& statement, const Roles& roles) {
  const Term left = statement.left;
  const Term right = statement.right;
  const bool binds = calculus == Calculus::binding;
  if (right.is_variable()) {
    if (roles[right].occurrences == 1) return {&elimination_approx};
    if (binds && left.is_data()) return {&input_binding};
    if (!roles[right].is_demanded() || left.is_variable()) return {};
  }
  if (is_call(left)) return {nullptr, &narrowing_approx};
  if (is_operation(left)) return {waits(left, right, statement, roles) ? nullptr : &primitive};
  if (binds && right.is_variable()) return {&input_imitation};
  if (binds && left.is_variable()) return {&output_binding};
  if (right.is_variable()) return {&imitation_approx, if_algebraic(left, mutation_approx)};
  if (left.is_variable())
    return {&imitation_decomposition_approx, if_algebraic(right, imitation_mutation_approx)};
  return {same_head(left, right) ? &decomposition_approx : nullptr, if_algebraic(left, mutation_approx)};
}

}  // namespace

bool heads_conflict(Term one, Term other) {
  return is_constructed(one) && is_constructed(other) && !same_head(one, other) &&
         !(one.is_algebraic() && other.is_algebraic());
}

bool must_conflict(Term expression, Term pattern, const Budget& budget, absl::FunctionRef<Term(Term)> known) {
  for (absl::InlinedVector<std::pair<Term, Term>, 8> pending{{expression, pattern}}; !pending.empty();) {
    budget.check();
    const auto [part, pattern_part] = pending.back();
    pending.pop_back();
    const Term wanted = known(pattern_part);
    if (!is_constructed(wanted)) continue;
    const Term given = known(part);
    if (heads_conflict(given, wanted)) return true;
    if (given == wanted || !same_free_head(given, wanted)) continue;
    for (std::size_t i = 0; i < given.arguments().size(); ++i) pending.emplace_back(given[i], wanted[i]);
  }
  return false;
}

Applicable applicable(Calculus calculus, const Statement& statement, const AdmissibleGoal& goal,
                      const Roles& roles) {
  return statement.is_approximation() ? on_approximation(calculus, statement, roles)
                                      : on_joinability(calculus, statement, goal, roles);
}

const Transformation* variable_elimination(const Statement& statement, const Roles& roles) {
  if (!statement.left.is_variable() || !statement.right.is_variable()) return nullptr;
  if (statement.is_approximation()) return &produced_variable_elimination;
  if (roles[statement.left].is_produced() || roles[statement.right].is_produced()) return nullptr;
  return statement.left == statement.right ? &identity : &non_produced_variable_elimination;
}

}  // namespace retort::calculi
