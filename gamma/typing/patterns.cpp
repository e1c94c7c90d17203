// Spells out the patterns of a reaction.

#include <fmt/format.h>

#include "gamma/input/function_names.hpp"
#include "gamma/typing/speller.hpp"

namespace retort::gamma {
namespace {

/// More copies than these are one pattern with a count.
constexpr std::int64_t most_repeated_patterns = 64;

bool computes(const Expression& part) {
  return part.kind == Syntax::call || syntax::is_function_form(part);
}

}  // namespace

void Speller::add_patterns(const std::vector<Listed>& all) {
  for (const Listed& listed : all) {
    Expression item = as_expression(listed);
    const std::uint64_t copies = listed.count ? count(*listed.count, "a pattern's count") : 1;
    // Each `_` may fit another element.
    const std::uint64_t repeats = copies <= most_repeated_patterns || uses_name(item, "_") ? copies : 1;
    const bool selects = reaction_.written->role != WrittenReaction::Role::reaction;
    for (Expression* range : selects ? std::vector<Expression*>() : ranges_in(item))
      for (Expression& end : range->arguments)
        if (!fixed_value(end, "the end of a range"))
          refuse(end.span,
                 "a range here stands for one pattern for each number, so it may use only parameters; to "
                 "meet one "
                 "number of a range, put a variable here and test it in 'if'");
    const std::optional<Expressions> spelled =
        selects ? Expressions{item} : spelled_ranges(item, widest_reaction);
    if (!spelled || repeats > widest_reaction ||
        reaction_.patterns.size() + repeats * spelled->size() > widest_reaction)
      refuse(listed.value.span,
             fmt::format("a reaction may have at most {0} patterns and {0} products", widest_reaction));
    for (const Expression& pattern : *spelled) {
      reaction_.patterns.insert(reaction_.patterns.end(), repeats, pattern);
      reaction_.copies.insert(reaction_.copies.end(), repeats, repeats == copies ? 1 : copies);
    }
  }
}

void Speller::bind_fields(Expression& pattern, NameSet& variables, std::vector<std::string>& added) {
  if (computes(pattern)) return;
  for (Expression& field : pattern.arguments) bind_fields(field, variables, added);
  if (pattern.kind != Syntax::name) return;
  if (pattern.text == "_") pattern.text = names_.fresh("any");
  if (!variables.insert(pattern.text).second) return;
  added.push_back(pattern.text);
  if (description_.parameter(pattern.text) != nullptr)
    context_.diagnostics.warn(
        pattern.span,
        fmt::format("in a pattern, '{0}' is a new variable and hides the parameter; to meet the "
                    "parameter's value, write another variable here and 'if: ... == {0}'",
                    pattern.text));
}

void Speller::name_computed_fields(Expression& pattern, const NameSet& variables, Expressions& tests) {
  if (!computes(pattern) && (pattern.kind != Syntax::name || !lets_.has(pattern.text))) {
    for (Expression& field : pattern.arguments) name_computed_fields(field, variables, tests);
    return;
  }
  const Span span = pattern.span;
  if (is_range(pattern))
    for (Expression& end : pattern.arguments) fixed_value(end, "the end of a range");
  Diagnostics found;
  mark_function_names(pattern, description_, variables, context_);
  check_names(pattern, constants_, variables,
              "has no value here: a field that computes may use only parameters, and variables that other "
              "fields bind",
              found);
  found.raise_errors();
  resolve(pattern, variables);
  const Expression value = std::exchange(pattern, new_variable("field", span));
  if (!is_range(value)) return tests.push_back(called("==", {pattern, value}, span));
  tests.push_back(called("<=", {value.arguments[0], pattern}, span));
  tests.push_back(called("<=", {pattern, value.arguments[1]}, span));
}

void Speller::add_absence(const Listed& listed) {
  SpelledAbsence absence{as_expression(listed)};
  NameSet visible = variables_;
  std::vector<std::string> locals;
  bind_fields(absence.pattern, visible, locals);
  const std::size_t first_field = reaction_.variables.size();
  name_computed_fields(absence.pattern, visible, absence.conditions);
  visible.insert(reaction_.variables.begin() + first_field, reaction_.variables.end());
  if (listed.where) resolve(absence.conditions.emplace_back(*listed.where), visible);
  for (const std::string& local : locals) {
    if (!constants_.contains(local) && std::ranges::count(reaction_.variables, local) == 0) {
      reaction_.variables.push_back(local);
      continue;
    }
    absence.rename(local, new_variable(local, {}).text);
  }
  for (const Expression& condition : absence.conditions) lets_.place_for(condition, reaction_.conditions);
  reaction_.absences.push_back(std::move(absence));
}

}  // namespace retort::gamma
