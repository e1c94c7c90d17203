#include "gamma/typing/constants.hpp"

#include <fmt/format.h>

#include "engine/language/elaboration/elaborate.hpp"
#include "engine/language/program/printer.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::gamma {

Term Constants::value(const Expression& expression) {
  if (may_add_to(program_, {&expression, 1})) evaluator_.reset();
  const Term term = elaborate_expression(program_, expression).term;
  if (term.is_value() && term.is_plain()) return term;
  if (!evaluator_) evaluator_.emplace(program_, default_strategy(), budget_);
  try {
    if (const std::optional<Term> found = evaluator_->evaluate(term)) return *found;
  } catch (const Error& error) {
    fail_running(expression.span, fmt::format("{} has no value: {}", print(program_, term), error.what()));
  }
  fail_running(expression.span, fmt::format("{} has no value: no rule applies to it", print(program_, term)));
}

std::int64_t Constants::integer(const Expression& expression, std::string_view what) {
  const Term found = value(expression);
  if (!found.is_integer())
    refuse(expression.span, fmt::format("{} must be an Int, and this is {}", what, print(program_, found)));
  if (!found.is_small())
    refuse(expression.span, fmt::format("{} is too large: it must fit in 63 bits", what));
  return found.as_small();
}

std::uint64_t Constants::count(const Expression& expression, std::string_view what) {
  const std::int64_t found = integer(expression, what);
  if (found < 0) refuse(expression.span, fmt::format("{} cannot be negative, and this is {}", what, found));
  return found;
}

}  // namespace retort::gamma
