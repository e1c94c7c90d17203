// A blocksworld problem as towers: what is below and above each block, at first and in the goal.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "planner/lifted/problem.hpp"

namespace retort::planner {

/// A block's number, or one of the values below.
using Block = std::int32_t;

struct Arrangement {
  static constexpr Block unstated = -1;
  static constexpr Block nothing = -2;  ///< The table below, air above, an empty hand.
  static constexpr Block hand = -3;     ///< Both below and above a block that is held.
  static constexpr bool is_block(Block place) { return place >= 0; }

  /// Every place is stated.
  bool is_complete() const;

  std::vector<Block> below;
  std::vector<Block> above;
  Block held = unstated;
};

struct Towers {
  std::vector<Term> blocks;
  Arrangement initial;
  Arrangement goal;
  /// Parts of the goal that no arrangement satisfies together. If there are none, the goal can be reached.
  std::vector<Wanted> conflict;
};

/// Nothing unless the domain is the built-in one and the initial situation is complete.
std::optional<Towers> towers_of(const Problem& problem);

}  // namespace retort::planner
