#include "planner/certificate/instances.hpp"

#include <algorithm>
#include <charconv>
#include <map>

#include <fmt/format.h>

#include "engine/base/yaml/brackets.hpp"
#include "engine/language/terms/walk.hpp"
#include "planner/lifted/bindings.hpp"

namespace retort::planner::certificate {
namespace {

constexpr std::string_view case_mark = "; given ";

/// Passes over the names in double quotes, which only a YAML problem has.
std::size_t find_outside_quotes(std::string_view text, std::string_view separators, std::size_t at,
                                bool has_quotes) {
  for (; at < text.size() && separators.find(text[at]) == std::string_view::npos; ++at)
    if (has_quotes && text[at] == '"') at = yaml::scan_string(text, at).end - 1;
  return at;
}

std::vector<std::string> split(std::string_view text, std::string_view separators, bool has_quotes) {
  std::vector<std::string> pieces;
  for (std::size_t begin = text.find_first_not_of(separators); begin != std::string_view::npos;) {
    const std::size_t end = find_outside_quotes(text, separators, begin, has_quotes);
    pieces.emplace_back(text.substr(begin, end - begin));
    begin = text.find_first_not_of(separators, end);
  }
  return pieces;
}

}  // namespace

std::string spell_case(const Problem& problem, std::span<const Copies> facts) {
  std::string text;
  for (const auto [fact, count] : facts) text.append(case_mark).append(problem.vocabulary.spell(fact, count));
  return text;
}

std::string_view without_case(std::string_view name) {
  std::size_t at = find_outside_quotes(name, ";", 0, true);
  while (at < name.size() && !name.substr(at).starts_with(case_mark))
    at = find_outside_quotes(name, ";", at + 1, true);
  return name.substr(0, at);
}

std::optional<std::vector<std::pair<std::string, Count>>> case_in(std::string_view name) {
  constexpr std::string_view count_mark = " of ";
  std::vector<std::pair<std::string, Count>> facts;
  for (const std::string& clause : split(name.substr(without_case(name).size()), ";", true)) {
    if (!clause.starts_with(case_mark.substr(1))) return std::nullopt;
    const std::string_view text = std::string_view(clause).substr(case_mark.size() - 1);
    Count count = 1;
    const std::string_view rest(std::from_chars(text.begin(), text.end(), count).ptr, text.end());
    if (!rest.starts_with(count_mark)) count = 1;
    if (count < 1 || !Term::fits_small(count)) return std::nullopt;
    facts.emplace_back(rest.starts_with(count_mark) ? rest.substr(count_mark.size()) : text, count);
  }
  return facts;
}

InstanceNames::InstanceNames(const Problem& problem) : problem_(problem), labels_(problem) {
  std::map<std::string, std::size_t> namesakes;
  for (const Action& action : problem.actions) {
    ordinals_.push_back(++namesakes[problem.name_of(action)]);
    std::vector<Hidden>& hidden = hidden_.emplace_back();
    for (const auto* patterns : {&action.taken, &action.kept, &action.present})
      for (const Term pattern : *patterns)
        if (problem.vocabulary.role(pattern.symbol()) != Role::function) find_hidden(pattern, action, hidden);
    for (const std::size_t shown : variables_of(action.labels[0]))
      std::erase_if(hidden, [&](const Hidden& variable) { return variable.index == shown; });
    std::ranges::sort(hidden, {}, &Hidden::name);
  }
}

void InstanceNames::find_hidden(Term pattern, const Action& action, std::vector<Hidden>& hidden) const {
  for (std::size_t i = 0; i < pattern.arguments().size(); ++i) {
    if (!pattern[i].is_variable()) {
      find_hidden(pattern[i], action, hidden);
    } else if (const std::size_t index = pattern[i].variable_index();
               std::ranges::count(hidden, index, &Hidden::index) == 0) {
      const Type& type = (*problem_.program)[pattern.symbol()].type.parameters[i];
      hidden.push_back({action.variables[index], index, type.name == "Int"});
    }
  }
}

std::string InstanceNames::name(const Firing& firing) const {
  const Vocabulary& vocabulary = problem_.vocabulary;
  const Term label = problem_.actions[firing.action].labels[0];
  std::string text = vocabulary.spell(substitute(problem_.program->terms, label, firing.bindings));
  if (ordinals_[firing.action] > 1) text += fmt::format("; action {}", ordinals_[firing.action]);
  for (const Hidden& variable : hidden_[firing.action])
    text += fmt::format("; {} = {}", variable.name, vocabulary.spell_value(firing.bindings[variable.index]));
  return text;
}

std::optional<Firing> InstanceNames::read(std::string_view written) const {
  const bool is_pddl = problem_.vocabulary.notation() == Notation::pddl;
  const std::size_t end_of_step = find_outside_quotes(written, ";", 0, !is_pddl);
  const std::vector<std::string> words =
      split(written.substr(0, end_of_step), is_pddl ? " ()" : " (),", !is_pddl);
  if (words.empty()) return std::nullopt;
  std::vector<std::string> values;
  for (const std::string& clause : split(written.substr(end_of_step), ";", !is_pddl))
    if (const std::size_t sign = clause.find(" = "); sign != std::string::npos)
      values.push_back(clause.substr(sign + 3));

  for (const Term label : labels_.read({words.front(), {words.begin() + 1, words.end()}}).labels)
    if (std::optional<Firing> firing = bind(label, values); firing && name(*firing) == written) return firing;
  return std::nullopt;
}

std::optional<Firing> InstanceNames::bind(Term label, std::span<const std::string> values) const {
  const std::size_t index = problem_.action_of(label);
  const Action& action = problem_.actions[index];
  const std::vector<Hidden>& hidden = hidden_[index];
  Bindings bindings = no_bindings(action.variables.size());
  if (values.size() != hidden.size() || !match(action.labels[0], label, bindings)) return std::nullopt;
  for (std::size_t i = 0; i < hidden.size(); ++i) {
    const std::optional<Term> value = labels_.argument(values[i], hidden[i].is_integer);
    if (!value) return std::nullopt;
    bindings[hidden[i].index] = *value;
  }
  std::ranges::replace_if(bindings, &Term::is_variable, problem_.program->terms.integer(0));
  return Firing{index, std::move(bindings)};
}

}  // namespace retort::planner::certificate
