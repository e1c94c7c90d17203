// `once` takes the first rule that applies, and a program may rely on that. The compiled engine knows no
// order among reactions. So a loop is cut into passes within which the order cannot matter, and only the rest
// goes to the counted store, which keeps it.
#pragma once

#include <span>
#include <vector>

#include "engine/base/limits/budget.hpp"
#include "theories/reactions/reaction.hpp"

namespace retort::loops {

struct Pass {
  std::vector<Reaction> reactions;
  bool keeps_order = false;  ///< A reaction may fire only while no earlier one applies.
};

/// Running each pass until it is stable gives a multiset that could also be reached by always firing a
/// reaction of the least rank that applies. The reactions have no labels, and their ranks do not fall.
std::vector<Pass> passes_of(const Program& program, std::span<const Reaction> reactions,
                            std::span<const std::size_t> ranks, const Budget& budget);

}  // namespace retort::loops
