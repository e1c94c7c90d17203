#include "theories/reactions/computed_keys.hpp"

#include <algorithm>

#include "theories/reactions/algebra.hpp"
#include "theories/reactions/expressions.hpp"

namespace retort {

bool may_serve_as_key(const Program& program, Term condition) {
  return is_call_of(condition, Primitive::equal) && is_speculable(program, condition);
}

Term guarded_by_own(TermStore& terms, Term expression, Term pattern, std::span<const Term> conditions) {
  if (is_harmless(expression)) return expression;
  for (const Term condition : conditions)
    if (is_harmless(condition) && uses_only_those_of(condition, pattern))
      expression = terms.make(builtin::if_then_else, {condition, expression, Term::boolean(false)});
  return expression;
}

std::vector<ComputedKey> computed_keys(const Program& program, Term pattern,
                                       std::span<const Term> conditions) {
  std::vector<ComputedKey> keys;
  for (const Term condition : conditions) {
    if (!pattern.is_plain() || !may_serve_as_key(program, condition)) continue;
    for (const std::size_t side : {0, 1}) {
      const Term own = condition[side];
      const Term other = condition[1 - side];
      if (!own.is_variable() && !own.is_ground() && !other.is_ground() && uses_only_those_of(own, pattern) &&
          !shares_variable(other, pattern))
        keys.push_back({guarded_by_own(program.terms, own, pattern, conditions), other});
    }
  }
  return keys;
}

}  // namespace retort
