#include "gamma/typing/vocabulary.hpp"

#include <map>
#include <utility>

#include <fmt/format.h>

#include "engine/language/syntax/binding.hpp"

namespace retort::gamma {
namespace {

std::string count_arguments(std::size_t count) {
  return count == 0 ? "no arguments" : count == 1 ? "1 argument" : fmt::format("{} arguments", count);
}

std::vector<syntax::Constructor> undeclared_constructors(const Description& description,
                                                         Diagnostics& diagnostics) {
  NameSet declared = declared_constructors(description);
  std::map<std::string, const Expression*> first_uses;
  walk_parts(description, [&](const Expression& part, bool /*in_pattern*/) {
    if (part.kind != Syntax::constructor || declared.contains(part.text)) return;
    const Expression& first = *first_uses.try_emplace(part.text, &part).first->second;
    if (first.arguments.size() == part.arguments.size()) return;
    const Diagnostic there(first.span, {});
    diagnostics.error(
        part.span,
        fmt::format("'{}' has {} here, but {} at {}:{}", part.text, count_arguments(part.arguments.size()),
                    count_arguments(first.arguments.size()), there.file, there.line));
    declared.insert(part.text);
  });

  std::vector<syntax::Constructor> constructors;
  constructors.reserve(first_uses.size());
  for (const auto& [name, use] : first_uses)
    constructors.push_back({name, std::vector(use->arguments.size(), Type{"_", {}, use->span}), use->span});
  return constructors;
}

/// How often each constructor stands outside a pattern. Operators make the two truth values.
std::map<std::string, int> uses_as_values(const Description& description) {
  std::map<std::string, int> uses{{"False", 1}, {"True", 1}};
  walk_parts(description, [&](const Expression& part, bool in_pattern) {
    if (part.kind == Syntax::constructor && !in_pattern) ++uses[part.text];
  });
  return uses;
}

std::string advice_on_unmade(const Expression& constructor, const std::map<std::string, int>& made) {
  if (constructor.text.size() == 1 && constructor.arguments.empty())
    return "; a variable starts with a small letter";
  std::vector<std::string> names;
  names.reserve(made.size());
  for (const auto& entry : made) names.push_back(entry.first);
  return suggestion(constructor.text, names);
}

}  // namespace

Vocabulary vocabulary_of(const Description& description, Names& names, Diagnostics& diagnostics) {
  Vocabulary vocabulary{description.functions, {names.fresh("Molecule")}};
  for (const Parameter& parameter : description.parameters)
    vocabulary.module.rules.push_back({parameter.name, {}, parameter.value, {}, parameter.span});
  for (const syntax::Rule& rule : vocabulary.module.rules) {
    if (rule.name == "fails" || rule.name == "once")
      diagnostics.error(rule.span,
                        fmt::format("a GAMMA program cannot redefine '{}'; choose another name", rule.name));
  }
  std::vector<syntax::Constructor> constructors = undeclared_constructors(description, diagnostics);
  vocabulary.has_molecules = !constructors.empty();
  if (vocabulary.has_molecules)
    vocabulary.module.data.push_back({vocabulary.molecule.name, {}, std::move(constructors)});
  return vocabulary;
}

std::vector<bool> warn_of_unmade_constructors(const Description& description, Context& context) {
  const std::map<std::string, int> uses = uses_as_values(description);
  // Advice takes a look at every name, and no more warnings than these are shown.
  constexpr std::size_t most_advised = 50;
  std::size_t advised = 0;
  std::vector<bool> warned;
  for (const WrittenReaction& reaction : polled(description.reactions, context.budget)) {
    // What a reaction makes cannot be what lets it start.
    std::map<std::string, int> own;
    for (const auto* products : {&reaction.by, &reaction.ensure})
      for (const Listed& product : *products)
        walk(product.value,
             [&](const Expression& part) { own[part.text] += part.kind == Syntax::constructor ? 1 : 0; });
    const auto is_given = [&](const std::string& name) {
      return uses.contains(name) && uses.at(name) > own[name];
    };
    bool is_idle = false;
    const auto check = [&](const Expression& part) {
      if (part.kind != Syntax::constructor || is_given(part.text) || std::exchange(is_idle, true)) return;
      const std::string advice = ++advised <= most_advised ? advice_on_unmade(part, uses) : "";
      context.diagnostics.warn(part.span, fmt::format("{} can meet no element: nothing gives it '{}'{}",
                                                      reaction.title(), part.text, advice));
    };
    for (const auto* patterns : {&reaction.replace, &reaction.keep, &reaction.given})
      for (const Listed& pattern : *patterns) walk(pattern.value, check);
    warned.push_back(is_idle);
    for (const Listed& absence : reaction.unless) {
      walk(absence.value, [&](const Expression& part) {
        if (part.kind == Syntax::constructor && !uses.contains(part.text) && ++advised <= most_advised)
          context.diagnostics.warn(part.span,
                                   fmt::format("this 'unless' never holds {} back: nothing gives '{}'{}",
                                               reaction.title(), part.text, advice_on_unmade(part, uses)));
      });
    }
  }
  return warned;
}

void check_names(const Expression& expression, const NameSet& constants, const NameSet& variables,
                 std::string_view complaint, Diagnostics& diagnostics) {
  syntax::walk_free(expression, [&](const Expression& part) {
    if (part.kind != Syntax::name || variables.contains(part.text) || constants.contains(part.text)) return;
    std::vector<std::string> candidates(variables.begin(), variables.end());
    candidates.insert(candidates.end(), constants.begin(), constants.end());
    candidates.insert(candidates.end(), {"True", "False"});
    diagnostics.error(part.span,
                      fmt::format("'{}' {}{}", part.text, complaint, suggestion(part.text, candidates)));
  });
}

}  // namespace retort::gamma
