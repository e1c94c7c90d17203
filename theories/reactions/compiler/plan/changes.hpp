// What the reactions do to each relation, and so how it is best stored.
#pragma once

#include "theories/reactions/compiler/plan/plan.hpp"

namespace retort::compiled {

/// Sets each column's `trend` and `wakes`, and each relation's `grows` and `streamed`.
void analyse_changes(TermStore& terms, const Store& store, Plan& plan);

/// Whether an update of its row may let the slot take part in a firing where it could not before.
bool is_woken(const Plan& plan, const Form& form, const Slot& slot);

/// The limits that the conditions put on a variable, in terms of variables for which `is_known` holds.
struct Bounds {
  std::optional<Bound> lower;
  std::optional<Bound> upper;
};
Bounds bounds_on(TermStore& terms, Term variable, Kind kind, std::span<const Term> conditions,
                 const std::vector<bool>& is_known);

}  // namespace retort::compiled
