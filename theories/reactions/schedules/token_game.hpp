// Reactions whose elements are all ground are a Petri net, and need only a counter for each element.
//
// Any sequence of firings can be fired again while no counter would fall short. So a reaction fires in bulk,
// and a cycle that only uses something up, as a catalyst's does, is repeated at once: *acceleration*, as in
// the symbolic analysis of such nets (Boigelot and Wolper, 1994).
#pragma once

#include "engine/base/limits/budget.hpp"
#include "theories/reactions/compiler/options.hpp"

namespace retort {

/// As `run_compiled`. Nothing if the stage is no such net, and then the contents are untouched.
std::optional<CompiledRun> play_token_game(std::span<const Reaction> reactions, Contents& contents,
                                           const CompiledOptions& options, Budget& budget);

}  // namespace retort
