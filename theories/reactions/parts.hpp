// Not every engine handles every part of a reaction. Each names those that it does, and refuses a reaction
// with any other, so that no part is ever skipped silently.
#pragma once

#include <array>

#include "theories/reactions/reaction.hpp"

namespace retort {

using ReactionPart = std::vector<Term> Reaction::*;

/// Those of plain multiset rewriting. With only these, a firing can enable another in no way but by its
/// products, and a part of a multiset may react on its own.
inline constexpr std::array rewriting_parts = {&Reaction::taken, &Reaction::kept, &Reaction::conditions,
                                               &Reaction::products};

/// Those that the schedules run.
inline constexpr std::array scheduled_parts = {&Reaction::taken,      &Reaction::kept,     &Reaction::present,
                                               &Reaction::conditions, &Reaction::products, &Reaction::copies,
                                               &Reaction::forbidden,  &Reaction::batches,  &Reaction::derived,
                                               &Reaction::priority,   &Reaction::rate};

/// In words, the first part that the reaction has beyond those handled.
std::optional<std::string_view> unhandled_part(const Reaction& reaction,
                                               std::span<const ReactionPart> handled);
/// Throws an input `Error` at the rule, which names that part and the engine.
void require_handled(const Reaction& reaction, std::span<const ReactionPart> handled,
                     std::string_view engine);

}  // namespace retort
