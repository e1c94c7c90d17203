// The keys by which a slot's rows can be found, beyond the values of its cells.
#pragma once

#include "theories/reactions/compiler/plan/plan.hpp"

namespace retort::compiled {

/// The limits that the conditions put on a variable, in terms of variables for which `is_known` holds.
struct Bounds {
  std::optional<Bound> lower;
  std::optional<Bound> upper;
};
Bounds bounds_on(TermStore& terms, Term variable, Kind kind, std::span<const Term> conditions,
                 const std::vector<bool>& is_known);

/// An order of a slot's rows in which a witness against one is a witness against all that follow, as for `x`
/// in `unless Item(y) where y < x`. That is so if the absence needs one of the slot's cells, and only as a
/// bound.
struct Cut {
  std::size_t column;
  bool is_descending;

  bool operator==(const Cut&) const = default;
};
/// `is_known` tells what is known before the slot.
std::optional<Cut> cut_by(TermStore& terms, const Forbidden& absence, const Slot& slot,
                          std::span<const Kind> kinds, const std::vector<bool>& is_known);

/// A computed column, which has a value from `first` to `last` in every row that can react.
struct FoundKey {
  Term column;  ///< As in `RelationPlan::computed`.
  Term first;
  Term last;
};

/// What the keys of one slot are made of.
struct KeySearch {
  /// From equations that cannot be solved for a cell.
  std::vector<FoundKey> computed() const;
  /// From conditions that keep a cell within a fixed distance of a known value: a uniform grid, as in the
  /// cell lists of molecular dynamics.
  std::vector<FoundKey> grid() const;

  const Program& program;
  const Slot& slot;
  std::span<const Term> conditions;
  std::span<const Kind> kinds;
  const std::vector<bool>& is_known;
};

/// The leader's priority as a computed column. Nothing without a leader, or if it is not made of whole cells.
std::optional<Term> priority_in_columns(const Program& program, const Form& form);

}  // namespace retort::compiled
