#include "engine/program/program.hpp"

namespace retort {

FunctionType Program::type_of(Symbol symbol) const {
  if (!builtin::is_tuple(symbol)) return (*this)[symbol].type;
  std::vector<Type> parts;
  for (std::size_t i = 0; i < (*this)[symbol].arity; ++i) parts.push_back({"t" + std::to_string(i)});
  return {parts, {"", parts}};
}

std::optional<Symbol> Program::find(std::string_view name) const {
  const auto found = names.find(std::string(name));
  return found == names.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace retort
