#include "engine/calculi/primitive.hpp"

#include <algorithm>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/terms/walk.hpp"

namespace retort::calculi {
namespace {

bool is_ready(Term operation) {
  return std::ranges::all_of(operands_of(operation), &Term::is_value);
}

void compute_result(Step& step) {
  try {
    const std::optional<Term> result = step.setting.operations.compute(step.left);
    if (!result) return step.fail();
    std::vector<Term> variables(variables_of(*result).size());
    std::ranges::generate(variables, [&] { return step.fresh_variable(); });
    step.restate(substitute(step.setting.program.terms, *result, variables), step.right);
  } catch (const Error&) {
    // The calculus may work ahead of a guard, as in `10 / x <== x != 0`.
    step.defer_error();
  }
}

void demand_operands(Step& step) {
  const Roles roles(step.goal(), step.setting.budget);
  const auto demand = [&](Term expression) {
    if (roles.is_settled(expression)) return expression;
    const Term value = step.fresh_variable();
    step.join(expression, value);
    return value;
  };
  std::vector<Term> operands;
  for (const Term operand : operands_of(step.left)) operands.push_back(demand(operand));
  const Term operation = with_operands(step.setting.program.terms, step.left, operands);
  // With nothing left to demand, evaluating the other side may yet bind an operand.
  const bool is_stuck = operation == step.left;
  step.restate(operation, is_stuck ? demand(step.right) : step.right);
}

}  // namespace

const Transformation primitive{
    "Primitive", [](Step& step) { is_ready(step.left) ? compute_result(step) : demand_operands(step); }};

bool waits(Term operation, Term other_side, const Statement& statement, const Roles& roles) {
  if (statement.faulty) return true;
  const auto is_settled = [&](Term term) { return roles.is_settled(term); };
  return !is_ready(operation) && std::ranges::all_of(operands_of(operation), is_settled) &&
         (statement.is_approximation() || other_side.is_variable() || is_settled(other_side));
}

}  // namespace retort::calculi
