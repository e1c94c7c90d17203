#include "theories/reactions/ground_evaluator.hpp"

#include <absl/container/inlined_vector.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/program/primitives.hpp"
#include "engine/language/program/small_arithmetic.hpp"

namespace retort {

// The recursion is as deep as an expression that a reader has accepted.
bool GroundEvaluator::apply(Term expression, std::span<const Term> bindings, Term& result) const {
  if (!expression.is_node()) return false;
  const Symbol head = expression.symbol();
  if (head.is_primitive()) return !builtin::is_search(head) && operate(expression, bindings, result);
  if (head == builtin::conjunction || head == builtin::disjunction) {
    const Term decisive = Term::boolean(head == builtin::disjunction);
    return compute(expression[0], bindings, result) &&
           (result == decisive || compute(expression[1], bindings, result));
  }
  // A list literal nests as deep as it is long.
  if (head.kind() != Symbol::Kind::free || head == builtin::cons) return false;
  absl::InlinedVector<Term, 6> arguments(expression.node().size);
  for (std::size_t i = 0; i < arguments.size(); ++i)
    if (!compute(expression[i], bindings, arguments[i])) return false;
  result = program_.terms.make(head, arguments);
  return true;
}

bool GroundEvaluator::operate(Term operation, std::span<const Term> bindings, Term& result) const {
  const Primitive primitive = builtin::primitive_of(operation.symbol());
  const std::size_t arity = operation.node().size;
  std::array<Term, 2> operands;
  if (!compute(operation[0], bindings, operands[0]) ||
      (arity == 2 && !compute(operation[1], bindings, operands[1])))
    return false;
  if (apply_to_small(primitive, operands[0], operands[1], result)) return true;
  try {
    result = apply_primitive(program_, primitive, std::span(operands).first(arity), {}, &budget_);
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace retort
