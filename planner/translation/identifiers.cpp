#include "planner/translation/identifiers.hpp"

#include "engine/base/source/unicode.hpp"
#include "engine/language/syntax/parser.hpp"

namespace retort::planner {
namespace {

/// `van-at` becomes `Van_at` or `van_at`. A first character that lacks the case gets a letter before it.
std::string identifier_for(std::string_view name, bool capital) {
  std::string identifier;
  while (!name.empty()) {
    auto [code, bytes] = first_character(name);
    name.remove_prefix(bytes);
    if (identifier.empty()) {
      code = capital ? to_capital(code) : to_small(code);
      if (!is_letter(code) || is_capital(code) != capital) identifier = capital ? "N" : "v";
    }
    append_character(identifier, continues_name(code) ? code : U'_');
  }
  return identifier.empty() ? "v" : identifier;
}

}  // namespace

std::string Identifiers::constructor(std::string_view name) {
  const std::string wanted = identifier_for(name, true);
  return unique(wanted == "True" || wanted == "False" ? wanted + '_' : wanted);
}

std::string Identifiers::variable(std::string_view name) {
  const std::string wanted = identifier_for(name.substr(name.starts_with('?') ? 1 : 0), false);
  return unique(syntax::is_keyword(wanted) ? wanted + '_' : wanted);
}

std::string Identifiers::unique(const std::string& wanted) {
  std::string identifier = wanted;
  while (!repeats_.try_emplace(identifier, 0).second)
    identifier = wanted + std::to_string(++repeats_[wanted]);
  return identifier;
}

}  // namespace retort::planner
