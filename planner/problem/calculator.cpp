#include "planner/problem/calculator.hpp"

#include <absl/container/inlined_vector.h>
#include <fmt/format.h>

#include "engine/program/primitives.hpp"
#include "engine/source/diagnostic.hpp"
#include "planner/description/decimal.hpp"
#include "theories/multiset/strategies/strategies.hpp"

namespace retort::planner {

// The recursion is as deep as an expression that a reader has accepted.
Term Calculator::value(Term expression, std::span<const Term> bindings) {
  if (expression.is_variable()) return bindings[expression.variable_index()];
  if (expression.is_value()) return expression;
  const Program& program = *problem_.program;
  const Symbol head = expression.symbol();
  if (head.is_function()) {
    if (!evaluator_) evaluator_.emplace(program, default_strategy(), budget_);
    return evaluator_->evaluate(expression, bindings).value();
  }
  absl::InlinedVector<Term, 8> operands;
  for (const Term part : expression.arguments()) {
    operands.push_back(part.is_variable() ? bindings[part.variable_index()] : value(part, bindings));
  }
  return head.is_primitive() ? apply_primitive(program, builtin::primitive_of(head), operands)
                             : program.terms.make(head, operands);
}

Cost Calculator::cost(const Action& action, std::span<const Term> bindings) {
  return action.outputs.empty() ? 1
                                : as_cost(problem_, value(action.outputs[0], bindings), action.rule->span);
}

Cost as_cost(const Problem& problem, Term integer, Span where) {
  if (integer.is_small() && integer.as_small() >= 0 && integer.as_small() <= max_action_cost) {
    return integer.as_small();
  }
  const int decimals = problem.cost_decimals;
  fail_running(
      where,
      fmt::format("a cost must be from 0 to {}, but this one is {}", spell_cost(max_action_cost, decimals),
                  integer.is_small() ? spell_cost(integer.as_small(), decimals) : "far outside"));
}

}  // namespace retort::planner
