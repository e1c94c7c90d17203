#include "planner/lifted/as_formulas.hpp"

#include "theories/reactions/expressions.hpp"
#include "theories/reactions/formulas/algebra.hpp"

namespace retort::planner {
namespace {

using formulas::Op;

Op op_of_call(const Program& program, Symbol head) {
  if (head == builtin::if_then_else) return Op::choice;
  if (head == builtin::conjunction) return Op::conjunction;
  if (head == builtin::disjunction) return Op::disjunction;
  if (head == builtin::negation) return Op::negation;
  if (head.is_function())
    return program[head].name == "min"   ? Op::minimum
           : program[head].name == "max" ? Op::maximum
                                         : Op::absolute;
  switch (builtin::primitive_of(head)) {
    case Primitive::add: return Op::add;
    case Primitive::multiply: return Op::multiply;
    case Primitive::divide: return Op::divide;
    case Primitive::remainder: return Op::remainder;
    case Primitive::equal: return Op::equal;
    case Primitive::unequal: return Op::unequal;
    case Primitive::less: return Op::less;
    case Primitive::less_equal: return Op::less_equal;
    case Primitive::greater: return Op::greater;
    case Primitive::greater_equal: return Op::greater_equal;
    default: return Op::subtract;
  }
}

}  // namespace

// The recursion is as deep as an expression that a reader has accepted.
Term as_formula(const Problem& problem, Term expression) {
  if (expression.is_data()) return expression;
  const Symbol head = expression.symbol();
  std::vector<Term> operands;
  if (head == builtin::primitive(Primitive::negate)) operands.push_back(Term::small(0));
  for (const Term operand : expression.arguments()) operands.push_back(as_formula(problem, operand));
  return problem.program->terms.make(
      head.is_constructor() ? head : formulas::symbol_of(op_of_call(*problem.program, head)), operands);
}

Action with_formulas(const Problem& problem, const Action& action) {
  if (!action.effects.empty()) return action;
  assert(action.erased.empty() && action.ensured.empty());
  const formulas::Algebra algebra(*problem.background);
  Action result{
      .rule = action.rule, .variables = action.variables, .labels = action.labels, .present = action.present};
  for (const Copies required : required_by(action)) result.present.push_back(required.fact);
  for (const Term condition : action.conditions) {
    const bool may_come_early = is_harmless(condition);
    (may_come_early ? result.conditions : result.guards)
        .push_back(may_come_early ? condition : as_formula(problem, condition));
  }
  for (const Term fact : action.absent)
    result.guards.push_back(
        algebra.make(Op::negation, {algebra.make(Op::holds, {as_formula(problem, fact)})}));
  for (const auto& [op, facts] :
       {std::pair{Op::take, &action.taken}, {Op::need, &action.kept}, {Op::give, &action.products}})
    for (const auto [fact, count] : tally(*facts))
      result.effects.push_back(algebra.make(op, {as_formula(problem, fact), Term::small(count)}));
  result.effects.push_back(algebra.make(
      Op::charge, {action.outputs.empty() ? Term::small(1) : as_formula(problem, action.outputs[0])}));
  return result;
}

}  // namespace retort::planner
