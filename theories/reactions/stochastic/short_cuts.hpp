// The short cuts of stochastic runs. None changes the distribution of the runs, though each may change which
// run a seed gives. The reason stands beside the code of each.
#pragma once

#include <cstdint>

#include "engine/base/limits/switches.hpp"

namespace retort {

enum class StochasticShortCut : std::uint8_t {
  pair_formula,      ///< A way with at most two reactants has its propensity from one formula.
  cached_changes,    ///< A way remembers what its firing does to each count.
  extinct_species,   ///< A species at count zero keeps its ways for a while.
  ground_reactions,  ///< A reaction without variables has its one way without a join.
  single_patterns,   ///< A search of one plain pattern matches the species itself, and needs no store.
  bulk_joins,        ///< The ways of the first multiset come from one join for each reaction.
  direct_ways,       ///< A way whose expressions all end is evaluated when it is found.
  factoring,         ///< A reaction with many ways is drawn one factor at a time.
  late_factoring,    ///< One with few ways is not.
  count
};

using StochasticSwitches = Switches<StochasticShortCut>;

}  // namespace retort
