// The identifiers of a problem's constructors, and expressions made of them.
#pragma once

#include "engine/base/limits/budget.hpp"
#include "engine/language/syntax/tree.hpp"
#include "planner/input/description.hpp"

namespace retort::planner {

/// By the description's numbers.
struct Signature {
  Signature(const Description& description, const Budget& budget);

  std::vector<std::string> names;  ///< Empty for a number.
  std::vector<std::string> predicates;
  std::vector<std::string> actions;
  std::string number = "Number";
};

/// Moves its operands in, which an initializer list would copy.
template <typename... Operands>
syntax::Expression make_expression(syntax::Expression::Kind kind, std::string text, Span span,
                                   Operands... operands) {
  syntax::Expression expression{kind, std::move(text), {}, span};
  (expression.arguments.push_back(std::move(operands)), ...);
  return expression;
}

}  // namespace retort::planner
