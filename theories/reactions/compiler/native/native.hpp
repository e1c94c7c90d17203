// The native back end: x86-64 code from AsmJit, with AVX2 where the processor has it. It handles only the
// common case of an instruction, and hands any other to the interpreter before it has changed anything, so
// the two back ends give the same results.
#pragma once

#include <memory>
#include <span>

#include "engine/base/limits/budget.hpp"
#include "theories/reactions/compiler/code/code.hpp"

namespace retort {
class CodeMemory;
}

namespace retort::compiled {

/// Owns the code that it generates.
class NativeCode {
 public:
  NativeCode();
  ~NativeCode();

  /// Sets `native` in all of the routines, which include any new ones that they call, or else in none: on
  /// another kind of processor, or where the system refuses executable memory, the interpreter runs them.
  void translate(std::span<Routine* const> routines, const Budget& budget);

 private:
  std::unique_ptr<CodeMemory> memory_;
};

}  // namespace retort::compiled
