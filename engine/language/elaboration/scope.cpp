#include "engine/language/elaboration/scope.hpp"

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/program/notation.hpp"
#include "engine/language/syntax/binding.hpp"

namespace retort {

using Kind = syntax::Expression::Kind;

namespace {

void refuse_computation(const syntax::Expression& pattern) {
  constexpr std::string_view complaint = "a pattern holds only constructors, literals and variables";
  if (pattern.kind == Kind::call) refuse(pattern.span, fmt::format("{}, not '{}'", complaint, pattern.text));
  if (syntax::is_function_form(pattern)) refuse(pattern.span, std::string(complaint));
}

}  // namespace

void Scope::bind_pattern(const syntax::Expression& pattern, bool linear) {
  refuse_computation(pattern);
  if (pattern.kind == Kind::name) {
    if (linear && by_name_.contains(pattern.text))
      refuse(pattern.span,
             fmt::format("'{0}' occurs twice, but a rule's left side must be linear: name this one "
                         "{0}2 and add the condition {0} == {0}2",
                         pattern.text));
    declare(pattern, false);
  }
  for (const syntax::Expression& part : pattern.arguments) bind_pattern(part, linear);
}

void Scope::enter(std::span<const syntax::Expression> patterns) {
  hidden_.emplace_back();
  absl::flat_hash_set<std::string_view> seen;
  for (const syntax::Expression& pattern : patterns) bind_local(pattern, seen);
}

void Scope::bind_local(const syntax::Expression& pattern, absl::flat_hash_set<std::string_view>& seen) {
  refuse_computation(pattern);
  for (const syntax::Expression& part : pattern.arguments) bind_local(part, seen);
  if (pattern.kind != Kind::name) return;
  const std::size_t local =
      number(by_place_.try_emplace(&pattern, names_.size()).first->second, pattern, false);
  if (pattern.text == "_") return;
  if (!seen.insert(pattern.text).second)
    refuse(pattern.span, fmt::format("'{}' occurs twice, but patterns must be linear", pattern.text));
  const auto [entry, is_new] = by_name_.try_emplace(pattern.text, local);
  hidden_.back().push_back({&pattern.text, is_new ? std::nullopt : std::optional(entry->second)});
  entry->second = local;
}

void Scope::leave() {
  for (const auto& [name, earlier] : hidden_.back()) {
    if (earlier) {
      by_name_[*name] = *earlier;
    } else {
      by_name_.erase(*name);
    }
  }
  hidden_.pop_back();
}

std::size_t Scope::declare(const syntax::Expression& name, bool is_free) {
  return number(name.text == "_" ? by_place_.try_emplace(&name, names_.size()).first->second
                                 : by_name_.try_emplace(name.text, names_.size()).first->second,
                name, is_free);
}

// A variable that is not known yet comes with the next number.
std::size_t Scope::number(std::size_t known, const syntax::Expression& name, bool is_free) {
  if (known == names_.size()) {
    names_.push_back(name.text);
    origins_.push_back({name.span, is_free});
  }
  return known;
}

std::optional<std::size_t> Scope::variable(const syntax::Expression& expression) {
  if (expression.kind != Kind::name) return std::nullopt;
  if (!by_name_.contains(expression.text)) {
    const auto function = program_.find(expression.text);
    if (function && program_[*function].arity == 0) return std::nullopt;
  }
  return declare(expression, true);
}

bool Scope::is_bound(const std::string& name) const {
  const auto found = by_name_.find(name);
  return found != by_name_.end() && !is_free(found->second);
}

std::optional<std::size_t> Scope::called_variable(const syntax::Expression& call) const {
  const auto found = call.kind == Kind::call ? by_name_.find(call.text) : by_name_.end();
  if (found == by_name_.end()) return std::nullopt;
  const bool calls_function =
      is_free(found->second) ? program_.find(call.text).has_value() : outranks_variable(program_, call.text);
  return calls_function ? std::nullopt : std::optional(found->second);
}

std::optional<Symbol> Scope::function_named(const syntax::Expression& name) const {
  if (name.kind != Kind::name || is_bound(name.text)) return std::nullopt;
  const std::optional<Symbol> function = program_.find(name.text);
  return function && program_[*function].arity > 0 ? function : std::nullopt;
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
