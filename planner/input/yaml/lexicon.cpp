#include "planner/input/yaml/lexicon.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "theories/reactions/formulas/numbers.hpp"

namespace retort::planner {

NameId Lexicon::name(const std::string& text, Span span) {
  return is_plain_integer(text) ? number(text, span) : quoted(text, span);
}

NameId Lexicon::quoted(const std::string& text, Span span) {
  const auto [entry, is_new] = objects_.try_emplace(text);
  if (!is_new) return entry->second;
  if (text.empty()) refuse(span, "a name cannot be empty");
  const bool needs_quotes = !is_plain_name(text) || is_plain_integer(text) || parameters_.contains(text);
  return entry->second = description_.add_name({text, false, span, needs_quotes});
}

NameId Lexicon::number(const std::string& text, Span span) {
  const auto [entry, is_new] = numbers_.try_emplace(text);
  if (is_new) entry->second = description_.add_name({text, true, span});
  return entry->second;
}

NameId Lexicon::as_argument(NameId name) {
  if (!description_.names[name].is_fraction()) return name;
  return number(formulas::spell_number(description_.value_of(name)), description_.names[name].span);
}

void Lexicon::add_parameter(const std::string& name, NameId value) {
  parameters_[name] = value;
  if (const auto namesake = objects_.find(name); namesake != objects_.end())
    description_.names[namesake->second].needs_quotes = true;
}

std::optional<NameId> Lexicon::parameter(const std::string& name) const {
  const auto found = parameters_.find(name);
  return found == parameters_.end() ? std::nullopt : std::optional(found->second);
}

std::string Lexicon::nearest_parameter(std::string_view word) const {
  return word.find('-') != word.npos ? "; subtraction needs spaces around the '-'"
                                     : nearest_key(word, parameters_);
}

NameId Lexicon::object(const Excerpt& text) {
  expect_object(text);
  return name(text.text(), text.span());
}

PredicateId Lexicon::predicate(const std::string& name, std::size_t arity, Span span,
                               std::span<const Excerpt> written) {
  std::vector<PredicateId>& namesakes = predicates_[name];
  for (const PredicateId known : namesakes) {
    if (description_.predicates[known].arity == arity) return known;
  }
  const PredicateId added = description_.add_predicate({name, arity, Role::fact, span});
  for (const Excerpt& argument : written) {
    if (auto number = yaml::cut_number_at(argument.span())) cut_numbers_[added] = std::move(*number);
  }
  if (!namesakes.empty()) warn_of_namesakes(namesakes[0], added);
  return namesakes.emplace_back(added);
}

void Lexicon::warn_of_namesakes(PredicateId known, PredicateId added) {
  const auto difference = [&](PredicateId here, PredicateId elsewhere) {
    const Predicate& predicate = description_.predicates[here];
    return fmt::format("'{}' has {} here and {} elsewhere, so these are different facts", predicate.name,
                       counted(predicate.arity, "argument"), description_.predicates[elsewhere].arity);
  };
  const auto arity = [&](PredicateId id) { return description_.predicates[id].arity; };
  const auto [shorter, longer] = std::ranges::minmax({known, added}, {}, arity);
  const auto cut = cut_numbers_.find(longer);
  if (cut != cut_numbers_.end() &&
      arity(longer) == arity(shorter) + std::ranges::count(cut->second.typed, ',')) {
    diagnostics_.warn(cut->second.span,
                      fmt::format("{}; {}", difference(longer, shorter), cut->second.cause()));
  } else {
    diagnostics_.warn(description_.predicates[added].span, difference(added, known));
  }
}

PredicateId Lexicon::expect_stored(PredicateId predicate, Span where) const {
  if (description_.predicates[predicate].role != Role::derived) return predicate;
  refuse(where, fmt::format("'{}' is derived, so no situation holds it, and no step takes or gives it",
                            description_.predicates[predicate].name));
}

bool Lexicon::has_predicate(const std::string& name, std::size_t arity) const {
  const auto namesakes = predicates_.find(name);
  return namesakes != predicates_.end() && std::ranges::any_of(namesakes->second, [&](PredicateId id) {
           return description_.predicates[id].arity == arity;
         });
}

bool Lexicon::is_derived(const std::string& name) const {
  const auto namesakes = predicates_.find(name);
  return namesakes != predicates_.end() &&
         description_.predicates[namesakes->second[0]].role == Role::derived;
}

}  // namespace retort::planner
