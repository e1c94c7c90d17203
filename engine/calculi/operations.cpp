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

  const std::optional<Term> first = first_value(operation[0].symbol(), values);
  return which == Primitive::fails ? Term::boolean(!first) : first;
}

std::optional<Term> Operations::first_value(Symbol function, std::span<const Term> arguments) {
  const Term call = program_.terms.make(function, arguments);
  if (const auto known = first_values_.find(call); known != first_values_.end()) return known->second;
  // The evaluator compiles each expression that it meets, so the values go in as bindings.
  std::vector<Term> variables;
  while (variables.size() < arguments.size()) variables.push_back(Term::variable(variables.size()));
  if (!evaluator_) evaluator_.emplace(program_, strategy_, budget_);
  const std::optional<Term> first =
      evaluator_->evaluate_open(program_.terms.make(function, variables), arguments);
  return first_values_[call] = first;
}

}  // namespace retort
