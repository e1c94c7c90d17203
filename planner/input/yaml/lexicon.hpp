// Gives each name and predicate of a YAML problem its number when it is first met.
#pragma once

#include <span>
#include <string>
#include <utility>

#include <absl/container/flat_hash_map.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/base/yaml/cut_number.hpp"
#include "planner/input/description.hpp"
#include "planner/input/yaml/phrase.hpp"

namespace retort::planner {

class Lexicon {
 public:
  Lexicon(Description& description, Diagnostics& diagnostics)
      : description_(description), diagnostics_(diagnostics) {}

  Description& description() const { return description_; }
  Diagnostics& diagnostics() const { return diagnostics_; }

  NameId name(const std::string& text, Span span);
  /// Refuses text that is neither a name nor an integer.
  NameId object(const Excerpt& text);
  PredicateId predicate(const Phrase& phrase) {
    return predicate(phrase.head.text(), phrase.arguments.size(), phrase.span, phrase.arguments);
  }
  /// One name with two numbers of arguments is two predicates, and gets a warning. If a number such as
  /// `1,500` among the written arguments explains the difference, the warning points at it.
  PredicateId predicate(const std::string& name, std::size_t arity, Span span,
                        std::span<const Excerpt> written = {});
  Fact fact(const Phrase& phrase);

 private:
  void warn_of_namesakes(PredicateId known, PredicateId added);

  Description& description_;
  Diagnostics& diagnostics_;
  absl::flat_hash_map<std::string, NameId> names_;
  absl::flat_hash_map<std::string, std::vector<PredicateId>> predicates_;
  absl::flat_hash_map<PredicateId, yaml::CutNumber> cut_numbers_;  // In the first fact of each predicate.
};

}  // namespace retort::planner
