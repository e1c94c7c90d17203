// Decides which registers a frame keeps. A dead one would hold on to its data, such as a consumed list.
#pragma once

#include "engine/narrowing/bytecode/code.hpp"

namespace retort::bytecode {

/// Sets `saved` in the instructions from `first` on.
void choose_saved_registers(const Program& program, Code& code, Address first, Poller poller);

}  // namespace retort::bytecode
