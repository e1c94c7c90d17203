// What the machine needs to know of the x86-64 code for its bytecode. engine/narrowing/native makes it.
#pragma once

#include <vector>

#include "engine/narrowing/bytecode/code.hpp"

namespace retort {

class Machine;

struct NativeCode {
  /// The code has reached something that it leaves to the interpreter: an instruction, or if that is null,
  /// the evaluation of a value for the continuation.
  struct Exit {
    const bytecode::Instruction* at;
    std::uint64_t value;
  };

  Exit (*enter)(Machine* machine, const void* entry) = nullptr;
  std::vector<const void*> entries;  ///< By address. Null where the interpreter would take over at once.

  /// The code looks at the heap's size only at calls and frames. It makes at most `margin` words in between,
  /// and at most `largest_frame` between such a look and the point where the interpreter would look.
  std::size_t margin = 0;
  std::size_t largest_frame = 0;
};

}  // namespace retort
