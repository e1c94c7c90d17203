// An element such as `Size(100)` often only carries a setting. If it is the one of its kind, and no reaction
// takes or makes another, then its fields are constants. A key such as `(i + 1) % n` then depends on one
// pattern alone, and can be indexed.
#pragma once

#include "engine/base/limits/budget.hpp"
#include "engine/tables/contents.hpp"
#include "theories/reactions/reaction.hpp"

namespace retort::compiled {

/// The reactions with those numbers in place of the variables in their tests. None if there is no such
/// element.
std::vector<Reaction> with_settings(const Program& program, std::span<const Reaction> reactions,
                                    const Contents& contents, const Budget& budget);

}  // namespace retort::compiled
