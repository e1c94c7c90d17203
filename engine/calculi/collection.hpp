// Multisets and sets as the calculi see them: chains of a constructor with one or three linear axioms.
#pragma once

#include <optional>
#include <span>
#include <utility>

#include "engine/calculi/step.hpp"
#include "engine/language/terms/walk.hpp"

namespace retort::calculi {

struct Collection {
  const Rule* swap = nullptr;       ///< `{x, y | zs} -> {y, x | zs}`
  const Rule* duplicate = nullptr;  ///< `{x | zs} -> {x, x | zs}`, in a set
  const Rule* merge = nullptr;      ///< `{x, y | zs} -> {x | zs} <== x == y`, in a set

  bool is_set() const { return merge != nullptr; }
};

/// Nothing unless the term starts with an element of a multiset or a set, built in or declared.
std::optional<Collection> collection_of(Term term, const Setting& setting);

/// Whether the term is a value in which no axioms apply but those of collections. Two such values are equal
/// exactly if their normal forms are, and the run of rules that shows it takes no search.
bool is_sortable(Term term, const Setting& setting);

/// The positions of two equal values, the second as early as it can be.
std::optional<std::pair<std::size_t, std::size_t>> first_twins(std::span<const Term> values,
                                                               const Setting& setting);

}  // namespace retort::calculi
