#include "engine/base/native/code_memory.hpp"

#include <cassert>

namespace retort {

void CodeMemory::handleError([[maybe_unused]] asmjit::Error error, const char* /*message*/,
                             asmjit::BaseEmitter* /*origin*/) {
  // The interpreter would take over, and hide a fault in the code generator.
  assert(error == asmjit::kErrorOutOfMemory || error == asmjit::kErrorTooLarge);
  is_usable_ = false;
}

char* CodeMemory::assemble(const std::function<void(asmjit::x86::Assembler&)>& emit) {
  if (!is_usable_) return nullptr;
  asmjit::CodeHolder code;
  code.init(memory_.environment());
  code.setErrorHandler(this);
  asmjit::x86::Assembler assembler(&code);
  emit(assembler);
  assert(!is_usable_ || !code.hasUnresolvedLinks());
  char* start = nullptr;
  is_usable_ = is_usable_ && memory_.add(&start, &code) == asmjit::kErrorOk;
  return is_usable_ ? start : nullptr;
}

}  // namespace retort
