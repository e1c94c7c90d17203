// A removal can let a reaction apply: it may end an absence's last witness, or take away what the reaction
// derives. The element that went is a *vacancy*, and starts a search as a new element does.
#pragma once

#include "theories/reactions/reaction.hpp"

namespace retort {

/// Variants of the reaction, each with one plain label. Every match that the removal of an element makes
/// possible is a match of a variant whose label stands for that element. They have no other matches than the
/// reaction has.
std::vector<Reaction> vacancy_variants(const Program& program, const Reaction& reaction);

}  // namespace retort
