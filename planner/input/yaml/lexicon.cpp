#include "planner/input/yaml/lexicon.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"

namespace retort::planner {

NameId Lexicon::name(const std::string& text, Span span) {
  const auto [entry, is_new] = names_.try_emplace(text);
  if (is_new) entry->second = description_.add_name({text, is_plain_integer(text), span});
  return entry->second;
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

Fact Lexicon::fact(const Phrase& phrase) {
  Fact fact{predicate(phrase), {}, phrase.count, phrase.span};
  for (const Excerpt& argument : phrase.arguments) fact.arguments.push_back(object(argument));
  return fact;
}

}  // namespace retort::planner
