#include "engine/calculi/operations.hpp"

#include <vector>

#include "engine/language/program/canonical.hpp"
#include "engine/language/program/primitives.hpp"

namespace retort {

std::span<const Term> operands_of(Term operation) {
  return operation.is_search() ? operation[0].arguments() : operation.arguments();
}

Term with_operands(TermStore& terms, Term operation, std::span<const Term> operands) {
  if (!operation.is_search()) return terms.make(operation.symbol(), operands);
  return terms.make(operation.symbol(), {terms.make(operation[0].symbol(), operands)});
}

std::optional<Term> Operations::compute(Term operation, Span where) {
  std::vector<Term> values;
  for (const Term operand : operands_of(operation)) values.push_back(canonical(program_, operand, budget_));
  const Primitive which = builtin::primitive_of(operation.symbol());
  if (!operation.is_search()) return apply_primitive(program_, which, values, where, &budget_);

  const std::optional<Term> found = search(operation[0].symbol(), values, which == Primitive::solutions);
  return which == Primitive::fails ? Term::boolean(!found) : found;
}

std::optional<Term> Operations::search(Symbol function, std::span<const Term> arguments, bool collects) {
  const std::pair key(program_.terms.make(function, arguments), collects);
  if (const auto known = results_.find(key); known != results_.end()) return known->second;
  // The evaluator compiles each expression that it meets, so the values go in as bindings.
  std::vector<Term> variables;
  while (variables.size() < arguments.size()) variables.push_back(Term::variable(variables.size()));
  Term expression = program_.terms.make(function, variables);
  if (collects) expression = program_.terms.make(builtin::primitive(Primitive::solutions), {expression});
  if (!evaluator_) evaluator_.emplace(program_, strategy_, budget_);
  const std::optional<Term> found = evaluator_->evaluate_open(expression, arguments);
  return results_[key] = found;
}

}  // namespace retort
