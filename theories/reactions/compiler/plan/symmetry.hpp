// Symmetry breaking: finds the patterns of a reaction that need to be filled in one order only.
#pragma once

#include "theories/reactions/compiler/plan/form.hpp"

namespace retort::compiled {

/// Sets each slot's `symmetry`. Two slots are symmetric if some renaming of the variables swaps their
/// patterns, and keeps the other patterns, the conditions, and the products that may have no value. Those
/// alone decide whether the reaction applies, so if one order of two elements is refused, so is the other.
/// The other products may differ, as `x - y` does: either firing is a right one.
void find_symmetries(TermStore& terms, Form& form);

}  // namespace retort::compiled
