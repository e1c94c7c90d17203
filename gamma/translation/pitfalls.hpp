// Warns of reactions that are well typed, but seldom mean what they say.
#pragma once

#include "gamma/typing/typing.hpp"

namespace retort::gamma {

/// An Int division in a rate, and one of literals that leaves a remainder in a priority. It may stand in a
/// `let`, a parameter or a function that the number is computed from.
void warn_of_int_divisions(const Description& description, const Typing& typing, Context& context);

/// A variable that is local to each of two patterns of one `unless`, and so does not join them.
void warn_of_unjoined_absences(const Description& description, Context& context);

/// Negation that is not stratified: in a stage that only ensures, an `unless` on what may yet be derived.
void warn_of_unstratified_absences(const Description& description, const Typing& typing, Context& context);

}  // namespace retort::gamma
