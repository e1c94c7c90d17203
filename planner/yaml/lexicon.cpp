#include "planner/yaml/lexicon.hpp"

#include <fmt/format.h>

#include "engine/source/wording.hpp"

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

PredicateId Lexicon::predicate(const std::string& name, std::size_t arity, Span span) {
  std::vector<PredicateId>& namesakes = predicates_[name];
  for (const PredicateId known : namesakes) {
    if (description_.predicates[known].arity == arity) return known;
  }
  if (!namesakes.empty()) {
    diagnostics_.warn(span,
                      fmt::format("'{}' has {} here and {} elsewhere, so these are different facts", name,
                                  counted(arity, "argument"), description_.predicates[namesakes[0]].arity));
  }
  return namesakes.emplace_back(description_.add_predicate({name, arity, Role::fact, span}));
}

Fact Lexicon::fact(const Phrase& phrase) {
  Fact fact{
      predicate(phrase.head.text(), phrase.arguments.size(), phrase.span), {}, phrase.count, phrase.span};
  for (const Excerpt& argument : phrase.arguments) fact.arguments.push_back(object(argument));
  return fact;
}

}  // namespace retort::planner
