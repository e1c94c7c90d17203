// What the reactions do to each relation, and so how it is best stored.
#pragma once

#include "theories/reactions/compiler/plan/plan.hpp"

namespace retort::compiled {

/// Sets each column's `trend`, `wakes` and `is_key`, and each relation's `grows`, `streamed` and `eager`.
void analyse_changes(const Program& program, Store& store, Plan& plan);

/// Whether an update of its row may let the slot take part in a firing where it could not before.
bool is_woken(const Plan& plan, const Form& form, const Slot& slot);

}  // namespace retort::compiled
