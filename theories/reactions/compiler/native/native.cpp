#include "theories/reactions/compiler/native/native.hpp"

#include <vector>

#include "theories/reactions/compiler/native/scalar_code.hpp"

namespace retort::compiled {

struct NativeCode::Runtime : asmjit::ErrorHandler {
  void handleError([[maybe_unused]] asmjit::Error error, const char* /*message*/,
                   asmjit::BaseEmitter* /*origin*/) override {
    // The interpreter would take over, and hide a fault in the code generator.
    assert(error != asmjit::kErrorInvalidInstruction && error != asmjit::kErrorInvalidLabel);
    usable = false;
  }

  asmjit::JitRuntime memory;
  bool usable = asmjit::Environment::host().arch() == asmjit::Arch::kX64;
};

NativeCode::NativeCode() : runtime_(std::make_unique<Runtime>()) {}

NativeCode::~NativeCode() = default;

void NativeCode::translate(std::span<Routine* const> routines, const Budget& budget) {
  if (!runtime_->usable) return;
  asmjit::CodeHolder code;
  code.init(runtime_->memory.environment());
  code.setErrorHandler(runtime_.get());
  x86::Assembler assembler(&code);
  std::vector<std::size_t> entries;
  for (const Routine* routine : routines) {
    assembler.align(asmjit::AlignMode::kCode, 64);
    entries.push_back(assembler.offset());
    ScalarCode(assembler, *routine, asmjit::CpuInfo::host().features().x86().hasAVX2()).emit(budget);
  }
  char* start = nullptr;
  runtime_->usable = runtime_->usable && runtime_->memory.add(&start, &code) == asmjit::kErrorOk;
  for (std::size_t i = 0; runtime_->usable && i < routines.size(); ++i)
    routines[i]->native = reinterpret_cast<bool (*)(Word*)>(start + entries[i]);
}

}  // namespace retort::compiled
