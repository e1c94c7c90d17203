// What to tell a user whose search keeps finding the same answers.
#pragma once

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/program/program.hpp"

namespace retort {

/// Warns, and names the function nearest to the goal that is likely to be the cause: one of the user's that
/// is not tabled, calls itself and can choose. If there is none, tabling would not help, and it says nothing.
void suggest_tabling(const Program& program, const Goal& goal, Diagnostics& diagnostics);

}  // namespace retort
