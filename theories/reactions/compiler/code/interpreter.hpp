// The portable back end. It defines what each instruction does, and machine code turns to it for every case
// that is not the common one.
#pragma once

#include "theories/reactions/compiler/code/code.hpp"

namespace retort::compiled {

/// Carries out one instruction, other than `succeed` and `fail`. True if control goes to its target.
bool perform(Worker& worker, const Instruction& instruction, Word* locals) noexcept;

/// As machine code if it has been translated, else by `perform`. False if it fails.
bool run(const Routine& routine, Worker& worker);

}  // namespace retort::compiled
