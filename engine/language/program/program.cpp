#include "engine/language/program/program.hpp"

#include <fmt/format.h>

namespace retort {

FunctionType Program::type_of(Symbol symbol) const {
  if (!builtin::is_tuple(symbol)) return (*this)[symbol].type;
  std::vector<Type> parts((*this)[symbol].arity);
  for (std::size_t i = 0; i < parts.size(); ++i) parts[i].name = fmt::format("t{}", i);
  return {parts, {"", parts}};
}

std::optional<Symbol> Program::find(std::string_view name) const {
  const auto found = names.find(std::string(name));
  return found == names.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace retort
