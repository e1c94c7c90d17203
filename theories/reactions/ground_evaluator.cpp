#include "theories/reactions/ground_evaluator.hpp"

#include <absl/container/inlined_vector.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/program/primitives.hpp"
#include "engine/language/program/small_arithmetic.hpp"

namespace retort {

// The recursion is as deep as an expression that a reader has accepted.
bool GroundEvaluator::apply(Term expression, Term& result) const {
  if (!expression.is_node()) return false;
  const Symbol head = expression.symbol();
  if (head.is_primitive() && !builtin::is_search(head)) {
    const Primitive primitive = builtin::primitive_of(head);
    const std::size_t arity = expression.node().size;
    Term left;
    Term right;
    return compute(expression[0], left) && (arity == 1 || compute(expression[1], right)) &&
           (apply_to_small(primitive, left, right, result) ||
            operate(primitive, {left, right}, arity, result));
  }
  if (head == builtin::conjunction || head == builtin::disjunction) {
    const Term decisive = Term::boolean(head == builtin::disjunction);
    return compute(expression[0], result) && (result == decisive || compute(expression[1], result));
  }
  // A list literal nests as deep as it is long.
  return head.kind() == Symbol::Kind::free && head != builtin::cons && construct(expression, result);
}

bool GroundEvaluator::construct(Term application, Term& result) const {
  absl::InlinedVector<Term, 6> arguments(application.node().size);
  for (std::size_t i = 0; i < arguments.size(); ++i)
    if (!compute(application[i], arguments[i])) return false;
  result = program_.terms.make(application.symbol(), arguments);
  return true;
}

bool GroundEvaluator::operate(Primitive primitive, std::array<Term, 2> operands, std::size_t arity,
                              Term& result) const {
  try {
    result = apply_primitive(program_, primitive, std::span(operands).first(arity), {}, &budget_);
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace retort
