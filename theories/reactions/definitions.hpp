// A reaction's *definitions*: the conditions `z == e` that give a name to a value. See
// `Reaction::conditions`.
#pragma once

#include "theories/reactions/reaction.hpp"

namespace retort {

/// For each variable, whether a label or a pattern of `taken`, `kept` or `present` binds it.
std::vector<bool> matched_variables(const Reaction& reaction);
/// For each condition, whether it is a definition.
std::vector<bool> definitions_of(const Reaction& reaction);
/// Those of a term's variables that the reaction matches or defines. The others are local to an absence or a
/// batch.
std::vector<std::size_t> outer_variables_in(Term term, const Reaction& reaction);
/// How many of the conditions are tested before the absences. The rest define what only the effects need, so
/// an absence guards them as a condition would.
std::size_t conditions_before_absences(const Reaction& reaction);

/// The same reaction, with small functions inlined and with each harmless definition put in the place of its
/// name. One that may be evaluated ahead is also put into equations and the priority, for indexes to use.
Reaction with_definitions_unfolded(const Program& program, Reaction reaction);

}  // namespace retort
