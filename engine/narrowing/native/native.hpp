// Translates the narrowing machine's bytecode to x86-64, one instruction at a time.
//
// The interpreter is the definition. The code handles only the common case of an instruction or a frame, and
// hands any other over before it has changed anything. It keeps no value in a processor register from one
// instruction to the next, so it can be entered at any. The two take the same steps and leave the same heap.
#pragma once

#include <memory>

#include "engine/narrowing/machine/machine.hpp"

namespace retort::native {

/// For all machines that run the same bytecode as this one. Null where no code can be generated.
std::shared_ptr<const NativeCode> translate(const Machine& model);

}  // namespace retort::native
