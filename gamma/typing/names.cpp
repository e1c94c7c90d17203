#include "gamma/typing/names.hpp"

#include "engine/language/syntax/parser.hpp"

namespace retort::gamma {

Names::Names(const Description& description) : used_{"fails", "once"} {
  walk_parts(description, [&](const Expression& part, bool /*in_pattern*/) {
    if (!is_literal(part)) used_.insert(part.text);
  });
  for (const Parameter& parameter : description.parameters) used_.insert(parameter.name);
  for (const WrittenReaction& reaction : description.reactions)
    for (const Parameter& let : reaction.lets) used_.insert(let.name);
  for (const syntax::Rule& rule : description.functions.rules) used_.insert(rule.name);
  for (const syntax::Declaration& declaration : description.functions.declarations)
    used_.insert(declaration.name);
  for (const syntax::Data& data : description.functions.data) {
    used_.insert(data.name);
    for (const syntax::Constructor& constructor : data.constructors) used_.insert(constructor.name);
  }
}

std::string Names::fresh(const std::string& wanted) {
  std::string name = wanted;
  while (syntax::is_keyword(name) || is_used(name))
    name = wanted + std::to_string(++last_numbers_.try_emplace(wanted, 1).first->second);
  used_.insert(name);
  return name;
}

std::string Names::fresh_function(std::string_view text) {
  std::string name;
  while (!text.empty()) {
    const auto [code, bytes] = first_character(text);
    if (name.empty() && (!is_letter(code) || is_capital(to_small(code)))) name = "reaction_";
    append_character(name, name.empty() ? to_small(code) : continues_name(code) ? code : U'_');
    text.remove_prefix(bytes);
  }
  return fresh(name.empty() ? "reaction" : name);
}

}  // namespace retort::gamma
