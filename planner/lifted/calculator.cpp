#include "planner/lifted/calculator.hpp"

#include <absl/container/inlined_vector.h>

#include "engine/language/program/primitives.hpp"
#include "planner/lifted/costs.hpp"
#include "theories/multiset/strategies.hpp"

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

Term Calculator::exact_cost(const Action& action, std::span<const Term> bindings) {
  return action.outputs.empty() ? Term::small(1) : value(action.outputs[0], bindings);
}

Cost Calculator::cost(const Action& action, std::span<const Term> bindings) {
  return as_cost(problem_, exact_cost(action, bindings), action.rule->span);
}

}  // namespace retort::planner
