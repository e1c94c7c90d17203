// One-way matching of a plain pattern, which has no algebraic constructor and so matches in at most one way.
#pragma once

#include <algorithm>
#include <cassert>
#include <span>
#include <vector>

#include "engine/language/terms/term.hpp"

namespace retort {

/// Asks `bind(variable's number, part of the value)` whether each variable may stand for that part. If
/// `is_partial`, the value may hold variables and the pattern calls, and those fit anything. It loops along
/// last arguments, which is where a long list is deep.
template <bool is_partial = false, typename Bind>
bool match_with(Term pattern, Term value, const Bind& bind) {
  while (!pattern.is_variable()) {
    if (is_partial && (value.is_variable() || (!pattern.is_data() && !pattern.symbol().is_constructor())))
      return true;
    if (is_partial ? pattern.arguments().empty() : pattern.is_ground()) return pattern == value;
    if (!value.has_head(pattern.symbol())) return false;
    const std::size_t last = pattern.node().size - 1;
    for (std::size_t i = 0; i < last; ++i)
      if (!(pattern[i].is_variable() ? bind(pattern[i].variable_index(), value[i])
                                     : match_with<is_partial>(pattern[i], value[i], bind)))
        return false;
    pattern = pattern[last];
    value = value[last];
  }
  return bind(pattern.variable_index(), value);
}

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
    assert(value.is_value());
    if (is_bound(variable)) return values_[variable] == value;
    values_[variable] = value;
    trail_.push_back(variable);
    return true;
  }
  /// A failure may leave some variables bound.
  bool match(Term pattern, Term value) {
    return match_with(pattern, value,
                      [this](std::size_t variable, Term part) { return bind(variable, part); });
  }
  /// Binds each variable for which there is a ground term, as in what `Evaluator::match` gives.
  bool adopt(std::span<const Term> values) {
    for (std::size_t variable = 0; variable < values.size(); ++variable)
      if (values[variable].is_ground() && !bind(variable, values[variable])) return false;
    return true;
  }

  std::size_t mark() const { return trail_.size(); }
  void undo(std::size_t mark) {
    for (; trail_.size() > mark; trail_.pop_back()) values_[trail_.back()] = unbound;
  }

 private:
  static constexpr Term unbound = Term::variable(0);

  std::vector<Term> values_;
  std::vector<std::size_t> trail_;
};

}  // namespace retort
