#include "theories/reactions/dependencies.hpp"

#include <algorithm>

#include "theories/reactions/batch.hpp"

namespace retort {

bool may_fit(Term expression, Term pattern) {
  if (expression.has_head(builtin::if_then_else))
    return may_fit(expression[1], pattern) || may_fit(expression[2], pattern);
  const auto is_rigid = [](Term term) { return term.is_literal() || term.has_head(Symbol::Kind::free); };
  if (!is_rigid(expression) || !is_rigid(pattern)) return true;
  if (expression.is_value() && pattern.is_value() && (expression.is_plain() || pattern.is_plain()))
    return expression == pattern;
  return expression.top() == pattern.top() &&
         std::ranges::equal(expression.arguments(), pattern.arguments(), may_fit);
}

bool any_may_fit(std::span<const Term> expressions, std::span<const Term> patterns) {
  return std::ranges::any_of(expressions, [&](Term expression) {
    return std::ranges::any_of(patterns, [&](Term pattern) { return may_fit(expression, pattern); });
  });
}

std::vector<Term> additions_of(const Reaction& reaction) {
  std::vector<Term> additions = reaction.products;
  for (const auto* batches : {&reaction.batches, &reaction.derived})
    for (const Term batch : *batches) additions.push_back(Batch(batch).element);
  return additions;
}

std::vector<Term> absences_of(const Reaction& reaction) {
  std::vector<Term> absences;
  absences.reserve(reaction.forbidden.size());
  for (const Term item : reaction.forbidden) absences.push_back(Absence(item).pattern);
  if (reaction.is_derivation())
    for (const Term item : reaction.derived) absences.push_back(Batch(item).element);
  return absences;
}

bool may_enable(const Reaction& cause, const Reaction& other) {
  return any_may_fit(additions_of(cause), other.patterns()) || any_may_fit(absences_of(other), cause.taken);
}

}  // namespace retort
