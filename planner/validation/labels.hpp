// Turns a step as it is written into the term that the rules know it by.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "planner/lifted/problem.hpp"
#include "planner/validation/written_plan.hpp"

namespace retort::planner {

class LabelReader {
 public:
  struct Reading {
    /// PDDL lets actions share a name, so there may be several.
    std::vector<Term> labels;
    std::string complaint;  ///< If there are none.
  };

  explicit LabelReader(const Problem& problem);
  Reading read(const WrittenStep& step) const;
  /// The object or number, for a place whose type is `Int` or else `Object`. Nothing if there is no such
  /// one.
  std::optional<Term> argument(const std::string& word, bool is_integer) const;

  bool has_quoted_names() const { return problem_.vocabulary.notation() == Notation::yaml; }

  // These help to tell a step from other text.
  bool is_action(const std::string& word) const { return actions_.contains(key(word)); }
  bool is_object(const std::string& word) const { return objects_.contains(key(word)); }
  /// Whether an action of this name has so many arguments.
  bool takes(const std::string& action, std::size_t arguments) const;
  /// "; did you mean 'pickup'?", or nothing.
  std::string nearest_action(const std::string& word) const;

 private:
  std::string key(const std::string& word) const;
  void add_label(const WrittenStep& step, Symbol action, Reading& reading) const;

  const Problem& problem_;
  absl::flat_hash_map<std::string, std::vector<Symbol>> actions_;
  absl::flat_hash_map<std::string, Term> objects_;
};

}  // namespace retort::planner
