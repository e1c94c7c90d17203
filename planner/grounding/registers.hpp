// Which numbers in facts are kept in registers of the ground task, and not as a fact for each value.
//
// That suits an argument that the fact's other arguments determine: the value of a PDDL function, or `f` in
// `fuel(truck, f)` where each truck has one such fact and every step that takes it gives another. The *key*
// of such a fact has wildcards for its numbers, and is what grounding reaches.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "planner/lifted/problem.hpp"
#include "theories/reactions/formulas/outcome.hpp"

namespace retort::planner {

class Registers {
 public:
  /// Starts with the functions that steps change.
  explicit Registers(const Problem& problem);

  /// False if the predicate's facts are not of that shape in the initial situation, or it was added before.
  bool add(Symbol predicate);

  bool has(Symbol predicate) const { return columns_.contains(predicate.index()); }
  bool has_facts() const { return has_facts_; }
  std::span<const std::size_t> columns_of(Symbol predicate) const { return columns_.at(predicate.index()); }
  Term key_of(Term fact) const;

  /// The initial fact with this key, if there is one.
  std::optional<Term> initial_fact(Term key) const;

  /// The open formula for the number.
  Term value_of(Term key, std::size_t column) const;

  /// The action with formulas for all that it does, and keys for the patterns that have registers.
  Action rewrite(const Action& action) const;

  /// Gives each update the `value_of` its register as a target, and turns taking a fact with registers and
  /// giving another into updates. Throws `NeedsValue` unless each key keeps exactly one fact.
  void make_updates(std::vector<formulas::Change>& changes) const;

 private:
  std::vector<std::size_t> computed_columns(Symbol predicate) const;

  const Problem* problem_;
  absl::flat_hash_map<std::uint32_t, std::vector<std::size_t>> columns_;  // By `Symbol::index`.
  absl::flat_hash_map<Term, Term> initial_;                               // By key.
  bool has_facts_ = false;
};

/// Visits each fact that the action may give or add.
void for_each_product(const Action& action, absl::FunctionRef<void(Term)> visit);

}  // namespace retort::planner
