#include "engine/language/types/type.hpp"

#include <span>

#include "engine/base/source/unicode.hpp"

namespace retort {
namespace {

std::string print_in_parentheses(std::span<const Type> types) {
  std::string text = "(";
  for (const Type& type : types) text += (text.size() > 1 ? ", " : "") + print(type);
  return text + ")";
}

}  // namespace

bool Type::is_variable() const {
  return !is_tuple() && !is_function() && !is_capital(first_character(name).code);
}

std::string print(const Type& type) {
  if (type.is_function())
    return print_in_parentheses(std::span(type.arguments).first(type.arguments.size() - 1)) + " -> " +
           print(type.arguments.back());
  if (!type.is_tuple() && type.arguments.empty()) return type.name;
  return type.name + print_in_parentheses(type.arguments);
}

std::string print(const FunctionType& type) {
  if (type.parameters.empty()) return print(type.result);
  return print_in_parentheses(type.parameters) + " -> " + print(type.result);
}

}  // namespace retort
