// The short cuts of the counted store: those of its joins, and of the schedules that drive them. None loses a
// match or makes one up. The reason stands beside the code of each.
#pragma once

#include <cstdint>

#include "engine/base/limits/switches.hpp"

namespace retort {

enum class StoreShortCut : std::uint8_t {
  // In the joins.
  key_indexes,         ///< Elements are looked up by the variables that are bound.
  early_conditions,    ///< A harmless condition is tested as soon as its variables are bound.
  equation_keys,       ///< An equation binds a variable.
  computed_keys,       ///< Elements are looked up by the value of an expression.
  early_absences,      ///< An absence is tested as soon as its variables are bound.
  single_values,       ///< An expression that makes no choice is not asked for other values.
  simple_expressions,  ///< Constructors and operators are evaluated without the narrowing machine.
  twin_patterns,       ///< Equal patterns take copies of one element.
  crowd_counts,        ///< Many like patterns are not tried while there are too few elements.

  // In the schedules.
  reaction_index,       ///< An element is offered only to the reactions that have its constructor.
  first_pattern_seeds,  ///< Where every element starts a search, it starts only from the first pattern.
  ample_copies,         ///< One more copy of an element that has many starts no search.
  returned_seeds,       ///< A round starts only from what the last round gave back.
  search_ahead,         ///< Threads search for a round's next elements.

  strata,       ///< Priorities that cannot undo each other's work run one after another.
  leaders,      ///< The elements of a pattern that settles the priority wait in a heap.
  summands,     ///< The least sum of a number from each pattern is sought among the first few of each.
  bulk_rounds,  ///< A round fires a match as often as its copies allow, at once.
  count
};

using StoreSwitches = Switches<StoreShortCut>;

}  // namespace retort
