#include "engine/language/elaboration/slips.hpp"

#include <fmt/format.h>

#include "engine/base/source/unicode.hpp"
#include "engine/language/elaboration/elaborate.hpp"
#include "engine/language/terms/walk.hpp"

namespace retort {
namespace {

/// Each suggestion searches the whole program, and later warnings would not be shown.
constexpr std::size_t most_slips = 50;

std::string with_capital(std::string_view name) {
  const Character first = first_character(name);
  std::string capitalised;
  append_character(capitalised, to_capital(first.code));
  return capitalised.append(name.substr(first.bytes));
}

bool is_truth_in_small_letters(std::string_view name) {
  return name == "true" || name == "false";
}

std::string constant_advice(std::string_view name) {
  return fmt::format("'{}' is a variable, which fits any value; did you mean the constructor '{}'?", name,
                     with_capital(name));
}

}  // namespace

void SlipFinder::check_names(const Inference& inference) {
  for (const syntax::Expression* call : inference.hiding_calls)
    if (call->span.source != nullptr && warned_.emplace(call->span.source, call->span.begin).second)
      diagnostics_.warn(call->span, fmt::format("this calls the function '{0}', and not the variable '{0}'; "
                                                "rename the variable",
                                                call->text));
  const Scope& scope = inference.scope;
  for (std::size_t variable = 0; variable < scope.names().size() && !inference.let_names.empty();
       ++variable) {
    const std::string& name = scope.names()[variable];
    const Span where = scope.first_use(variable);
    // The bare name of a function is numbered as a variable, though it may turn out to be none.
    if (scope.is_free(variable) && inference.let_names.contains(name) && !program_.find(name) &&
        where.source != nullptr && warned_.emplace(where.source, where.begin).second)
      diagnostics_.warn(where,
                        fmt::format("this '{0}' is another variable, which is searched for: {1}. To share a "
                                    "value, write a condition {0} == ... in place of the 'let'",
                                    name, let_scope));
  }
}

void SlipFinder::check(const Rule& rule, Inference& inference) {
  check_names(inference);
  const std::vector<std::string>& names = inference.scope.names();
  std::vector<std::size_t> uses(names.size());
  const auto count_uses = [&](Term term) {
    visit(term, [&](Term part) {
      if (part.is_variable()) ++uses[part.variable_index()];
      return !part.is_ground();
    });
  };
  count_uses(rule.head);
  for (const auto& [left, right] : rule.conditions) {
    count_uses(left);
    count_uses(right);
  }
  const std::vector<std::size_t> outside_body = uses;
  count_uses(rule.body);

  for (std::size_t variable = 0; variable < uses.size() && warned_.size() < most_slips; ++variable) {
    const std::string& name = names[variable];
    if (name.starts_with('_') || uses[variable] == 0) continue;
    const bool is_irregular = outside_body[variable] == 0;
    if (!is_irregular && !looks_like_constant(name, variable, uses[variable] == 1, inference)) continue;
    const Span where = inference.scope.first_use(variable);
    if (!warned_.emplace(where.source, where.begin).second) continue;
    if (is_irregular) {
      warn_of_irregular(names, variable, where);
    } else {
      diagnostics_.warn(where, constant_advice(name));
    }
  }
}

void SlipFinder::warn_of_irregular(const std::vector<std::string>& names, std::size_t variable, Span where) {
  const std::string& name = names[variable];
  const std::string near =
      program_.find(name) ? fmt::format("; for the function, write {}()", name) : suggestion(name, names);
  diagnostics_.warn(
      where,
      fmt::format("'{}' occurs only on the right side, so this rule is irregular: it stands for any value{}",
                  name, near.empty() ? suggest_symbol(program_, name) : near));
}

// A variable that is used twice was meant as one, and so was one of a single letter, or of another type.
bool SlipFinder::looks_like_constant(const std::string& name, std::size_t variable, bool is_lone,
                                     Inference& inference) {
  if (is_truth_in_small_letters(name)) return true;
  if (!is_lone || first_character(name).bytes == name.size()) return false;
  const std::optional<Symbol> constant = program_.find(with_capital(name));
  if (!constant || !constant->is_constructor() || program_[*constant].arity != 0) return false;
  const Type type = inference.type_of(variable);
  return type.is_variable() || type.name == program_[*constant].type.result.name;
}

void warn_of_slips(const Goal& goal, Diagnostics& diagnostics) {
  for (const std::string& name : goal.variables)
    if (is_truth_in_small_letters(name)) diagnostics.warn(goal.span, constant_advice(name));
}

}  // namespace retort
