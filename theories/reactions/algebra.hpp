// What the engines need to know of conditions and products, found by rearranging them.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/language/program/program.hpp"
#include "engine/language/terms/walk.hpp"

namespace retort {

inline bool is_call_of(Term term, Primitive primitive) {
  return term.has_head(builtin::primitive(primitive));
}
bool mentions(Term term, Term variable);
bool mentions_any(std::span<const Term> terms, Term variable);
bool uses_only(Term expression, const std::vector<bool>& variables);
/// Whether each variable of the expression is in the pattern, and whether any is.
bool uses_only_those_of(Term expression, Term pattern);
bool shares_variable(Term expression, Term pattern);
/// Counts a shared subterm each time it occurs, and gives up past the limit.
bool is_larger_than(Term term, std::size_t limit);

/// Replaces calls of small functions that have one rule, such as `max`, by their bodies. Such a rule applies
/// to any arguments. Neither they nor the body may call a function, so each has at most one value, however
/// often it is written. Arithmetic on numbers alone is computed.
Term inline_calls(const Program& program, Term expression);
/// Appends the operands of nested `and`s, in order. `abs(x) < k` becomes `x < k` and `-x < k`, which says the
/// same of floats too, since negation does not round.
void split_conjunction(TermStore& terms, Term condition, bool splits_magnitudes,
                       std::vector<Term>& conditions);
/// One spelling for `a > b` and `b < a`, for `a + b` and `b + a`, and so on.
Term commuted_to_order(TermStore& terms, Term expression);

/// `lesser < greater`, or if not strict `lesser <= greater`.
struct Inequality {
  Term lesser;
  Term greater;
  bool strict;
};
std::optional<Inequality> as_inequality(Term condition);

/// An equation or inequality, rearranged to have a variable alone on one side and `value` on the other.
struct Solution {
  Term value;
  bool variable_on_left;
};
/// Moves sums and differences across only among integers, which never overflow or round, so that is exact.
std::optional<Solution> solve_for(TermStore& terms, Term variable, Term left, Term right, bool integers);

}  // namespace retort
