// What one reaction's firing can do to another, as far as their patterns show.
#pragma once

#include <span>
#include <vector>

#include "theories/reactions/reaction.hpp"

namespace retort {

/// False only if no value of the expression fits the pattern.
bool may_fit(Term expression, Term pattern);
bool any_may_fit(std::span<const Term> expressions, std::span<const Term> patterns);

/// The expressions for all that a firing may add.
std::vector<Term> additions_of(const Reaction& reaction);
/// The elements for whose absence it looks.
std::vector<Term> absences_of(const Reaction& reaction);

/// False only if no firing of `cause` lets `other` apply where it could not before.
bool may_enable(const Reaction& cause, const Reaction& other);

}  // namespace retort
