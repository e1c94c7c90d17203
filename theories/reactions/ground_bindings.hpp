// Matches patterns against canonical values.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "engine/language/terms/term.hpp"

namespace retort {

/// The values of a rule's variables, and a trail by which to take them back.
class GroundBindings {
 public:
  explicit GroundBindings(std::size_t variables) : values_(variables, unbound) {}

  std::span<const Term> values() const { return values_; }
  Term operator[](std::size_t variable) const { return values_[variable]; }
  bool is_bound(std::size_t variable) const { return values_[variable] != unbound; }
  bool are_bound(std::span<const std::size_t> variables) const {
    return std::ranges::all_of(variables, [&](std::size_t variable) { return is_bound(variable); });
  }

  /// False if the variable has another value.
  bool bind(std::size_t variable, Term value) {
    if (is_bound(variable)) return values_[variable] == value;
    values_[variable] = value;
    trail_.push_back(variable);
    return true;
  }
  /// For a plain pattern, which matches in at most one way. A failure may leave some variables bound.
  bool match(Term pattern, Term value) {
    return pattern.is_variable() ? bind(pattern.variable_index(), value) : match_parts(pattern, value);
  }
  /// Binds each variable for which there is a ground term, as in what `Evaluator::match` gives.
  bool adopt(std::span<const Term> values);

  std::size_t mark() const { return trail_.size(); }
  void undo(std::size_t mark) {
    for (; trail_.size() > mark; trail_.pop_back()) values_[trail_.back()] = unbound;
  }

 private:
  static constexpr Term unbound = Term::variable(0);

  bool match_parts(Term pattern, Term value);

  std::vector<Term> values_;
  std::vector<std::size_t> trail_;
};

}  // namespace retort
