// Gives each name and predicate of a YAML problem its number when it is first met.
#pragma once

#include <span>
#include <string>
#include <utility>

#include <absl/container/flat_hash_map.h>

#include "engine/base/context.hpp"
#include "engine/base/yaml/cut_number.hpp"
#include "planner/input/description.hpp"
#include "planner/input/yaml/phrase.hpp"

namespace retort::planner {

class Lexicon {
 public:
  Lexicon(Description& description, Context& context)
      : description_(description), diagnostics_(context.diagnostics), budget_(context.budget) {}

  Description& description() const { return description_; }
  Diagnostics& diagnostics() const { return diagnostics_; }
  const Budget& budget() const { return budget_; }

  /// Of a plain name or a plain integer.
  NameId name(const std::string& text, Span span);
  /// Any text as a name, even digits.
  NameId quoted(const std::string& text, Span span);
  /// Of a `Name::text` that is a number.
  NameId number(const std::string& text, Span span);
  /// A fact holds a whole number as an integer, however it was written.
  NameId as_argument(NameId name);
  /// Refuses text that is neither a name nor an integer.
  NameId object(const Excerpt& text);
  PredicateId predicate(const Phrase& phrase) {
    return predicate(phrase.head.text(), phrase.arguments.size(), phrase.span, phrase.arguments);
  }
  /// One name with two numbers of arguments is two predicates, and gets a warning. If a number such as
  /// `1,500` among the written arguments explains the difference, the warning points at it.
  PredicateId predicate(const std::string& name, std::size_t arity, Span span,
                        std::span<const Excerpt> written = {});
  /// Of a fact that a situation holds or a step changes. Refuses one that is derived.
  PredicateId stored_predicate(const Phrase& phrase) { return expect_stored(predicate(phrase), phrase.span); }
  PredicateId table_predicate(const std::string& name, std::size_t arity, Span span) {
    return expect_stored(predicate(name, arity, span), span);
  }
  bool has_predicate(const std::string& name, std::size_t arity) const;
  bool is_derived(const std::string& name) const;

  void add_parameter(const std::string& name, NameId value);
  std::optional<NameId> parameter(const std::string& name) const;
  /// "; did you mean 'size'?", or nothing.
  std::string nearest_parameter(std::string_view word) const;

 private:
  PredicateId expect_stored(PredicateId predicate, Span where) const;
  void warn_of_namesakes(PredicateId known, PredicateId added);

  Description& description_;
  Diagnostics& diagnostics_;
  const Budget& budget_;
  absl::flat_hash_map<std::string, NameId> objects_;
  absl::flat_hash_map<std::string, NameId> numbers_;
  absl::flat_hash_map<std::string, NameId> parameters_;
  absl::flat_hash_map<std::string, std::vector<PredicateId>> predicates_;
  absl::flat_hash_map<PredicateId, yaml::CutNumber> cut_numbers_;  // In the first fact of each predicate.
};

}  // namespace retort::planner
