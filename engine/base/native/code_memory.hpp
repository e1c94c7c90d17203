// Executable memory for the x86-64 code that the engines generate with AsmJit.
#pragma once

#include <functional>

#include <asmjit/x86.h>

namespace retort {

/// Owns the code that it is given.
class CodeMemory : private asmjit::ErrorHandler {
 public:
  /// Where the code starts that `emit` wrote. Null on another kind of processor, or where the system refuses
  /// executable memory; an interpreter must then do the work.
  char* assemble(const std::function<void(asmjit::x86::Assembler&)>& emit);

 private:
  void handleError(asmjit::Error error, const char* message, asmjit::BaseEmitter* origin) override;

  asmjit::JitRuntime memory_;
  bool is_usable_ = asmjit::Environment::host().arch() == asmjit::Arch::kX64;
};

}  // namespace retort
