// Turns a pattern that picks from a collection, as `Bag({[x | rest]})` does, into a variable and operations
// on it, where the pick needs no search.
//
// That is so in two cases. If the rest of the match settles the element, the pick is a test for membership.
// If nothing that decides whether the reaction applies reads the element or the rest, any element will do,
// and the least is taken. A set's rest may also keep the element, so nothing of that kind may read it either.
#pragma once

#include "theories/reactions/reaction.hpp"

namespace retort {

/// The reaction as it is, unless all its picks can go. The result applies wherever the reaction does, and
/// each of its firings is one of the reaction's. It may hold `internal::least`.
Reaction without_picks(const Program& program, const Reaction& reaction);

}  // namespace retort
