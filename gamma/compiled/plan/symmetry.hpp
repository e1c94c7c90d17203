// Finds the patterns of a reaction that need to be tried in one order only.
#pragma once

#include "gamma/compiled/plan/form.hpp"

namespace retort::compiled {

/// Sets each slot's `symmetry`. The products may differ when two elements trade places, as in `x - y`: either
/// firing is a right one, and if one order is refused, so is the other.
void find_symmetries(TermStore& terms, Form& form);

}  // namespace retort::compiled
