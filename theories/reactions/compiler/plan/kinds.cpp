#include "theories/reactions/compiler/plan/kinds.hpp"

#include "theories/reactions/collections/operations.hpp"

namespace retort::compiled {
namespace {

Kind kind_of_type(const Type& type) {
  if (type.name == "Int") return Kind::integer;
  return type.name == "Float" ? Kind::real : Kind::unknown;
}

}  // namespace

Kind kind_of(const Program& program, Term expression, std::span<const Kind> variables) {
  if (expression.is_variable()) return variables[expression.variable_index()];
  if (expression.is_integer()) return Kind::integer;
  if (expression.is_real()) return Kind::real;
  if (expression.is_literal() || expression.symbol().is_constructor()) return Kind::unknown;
  if (internal::is_operator(expression.symbol())) return Kind::unknown;
  // A polymorphic result has the kind of any argument of the same type.
  const FunctionType& type = program[expression.symbol()].type;
  Kind kind = kind_of_type(type.result);
  for (std::size_t i = 0; i < type.parameters.size() && kind == Kind::unknown; ++i)
    if (type.parameters[i] == type.result) kind = kind_of(program, expression[i], variables);
  return kind;
}

void note_kinds(const Program& program, Term pattern, Kind kind, std::span<Kind> variables) {
  if (pattern.is_ground()) return;
  if (pattern.is_variable()) {
    variables[pattern.variable_index()] = either(variables[pattern.variable_index()], kind);
    return;
  }
  const FunctionType type = program.type_of(pattern.symbol());
  for (std::size_t i = 0; i < type.parameters.size(); ++i)
    note_kinds(program, pattern[i], kind_of_type(type.parameters[i]), variables);
}

}  // namespace retort::compiled
