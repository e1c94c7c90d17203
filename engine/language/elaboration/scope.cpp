#include "engine/language/elaboration/scope.hpp"

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/base/source/wording.hpp"

namespace retort {

using Kind = syntax::Expression::Kind;

void Scope::bind_pattern(const syntax::Expression& pattern, bool linear) {
  if (pattern.kind == Kind::call)
    refuse(pattern.span,
           fmt::format("a pattern holds only constructors, literals and variables, not '{}'", pattern.text));
  if (pattern.kind == Kind::name) {
    if (linear && by_name_.contains(pattern.text))
      refuse(pattern.span,
             fmt::format("'{0}' occurs twice, but a rule's left side must be linear: name this one "
                         "{0}2 and add the condition {0} == {0}2",
                         pattern.text));
    declare(pattern);
  }
  for (const syntax::Expression& part : pattern.arguments) bind_pattern(part, linear);
}

std::size_t Scope::declare(const syntax::Expression& name) {
  const std::size_t index = name.text == "_" ? anonymous_.try_emplace(&name, names_.size()).first->second
                                             : by_name_.try_emplace(name.text, names_.size()).first->second;
  if (index == names_.size()) {
    names_.push_back(name.text);
    first_uses_.push_back(name.span);
  }
  return index;
}

std::optional<std::size_t> Scope::variable(const syntax::Expression& expression) {
  if (expression.kind != Kind::name) return std::nullopt;
  if (!by_name_.contains(expression.text)) {
    const auto function = program_.find(expression.text);
    if (function && program_[*function].arity == 0) return std::nullopt;
  }
  return declare(expression);
}

Symbol Scope::head(const syntax::Expression& expression) const {
  const std::size_t given = expression.arguments.size();
  if (expression.kind == Kind::tuple) {
    if (given > builtin::widest_tuple)
      refuse(expression.span, fmt::format("a tuple has at most {} parts", builtin::widest_tuple));
    return builtin::tuple(given);
  }
  for (const Operator& known : operators)
    if (known.spelling == expression.text && known.arity == given) return known.symbol;
  const auto symbol = program_.find(expression.text);
  if (!symbol)
    refuse(expression.span,
           fmt::format("unknown {} '{}'{}", expression.kind == Kind::constructor ? "constructor" : "function",
                       expression.text, suggest_symbol(program_, expression.text)));
  if (const std::size_t arity = program_[*symbol].arity; arity != given)
    refuse(expression.span,
           fmt::format("'{}' takes {}, not {}", expression.text, counted(arity, "argument"), given));
  return *symbol;
}

const Brackets* brackets_of(const syntax::Expression& expression) {
  switch (expression.kind) {
    case Kind::list: return &list_brackets;
    case Kind::multiset: return &multiset_brackets;
    case Kind::set: return &set_brackets;
    default: return nullptr;
  }
}

std::string suggest_symbol(const Program& program, std::string_view name) {
  // The user's own names come first, and so win a tie.
  std::vector<std::string> candidates;
  for (auto known = program.definitions.rbegin(); known != program.definitions.rend(); ++known)
    if (program.find(known->name) == known->symbol) candidates.push_back(known->name);
  return suggestion(name, candidates);
}

}  // namespace retort
