// A ground planning task: numbered facts with counts, and the actions that change them.
// Grounding makes one; all ground search starts from one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include <absl/container/inlined_vector.h>

#include "planner/grounding/dynamics.hpp"

namespace retort::planner {

struct GroundGoal {
  std::vector<Amount> contains;
  std::vector<FactId> absent;
  bool exact = false;            ///< The situation holds nothing beyond `contains`.
  std::vector<Amount> at_least;  ///< Unlike those of `contains`, these counts do not add up.
  std::vector<Gate> conditions;
};

/// Inline, as freeing millions of small blocks would hold up a run that is stopped.
using Objects = absl::InlinedVector<std::uint32_t, 4>;

/// A fact as the user wrote it, with predicates and objects numbered in any way.
struct Atom {
  std::uint32_t predicate;
  Objects arguments;
};

struct Task {
  std::size_t facts = 0;
  /// One for each fact, or none at all. They only suggest which facts may exclude each other, but
  /// search is much faster for it.
  std::vector<Atom> atoms;
  GroundActions actions;
  std::vector<Amount> initial;
  GroundGoal goal;
  std::shared_ptr<const Dynamics> dynamics;  ///< Null if the lists say it all.
};

struct Plan {
  std::vector<ActionId> steps;
  Cost cost = 0;
};

}  // namespace retort::planner
