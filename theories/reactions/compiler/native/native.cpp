#include "theories/reactions/compiler/native/native.hpp"

#include <vector>

#include "engine/base/native/code_memory.hpp"
#include "theories/reactions/compiler/native/scalar_code.hpp"

namespace retort::compiled {

NativeCode::NativeCode() : memory_(std::make_unique<CodeMemory>()) {}

NativeCode::~NativeCode() = default;

void NativeCode::translate(std::span<Routine* const> routines, const Budget& budget) {
  std::vector<std::size_t> entries;
  char* start = memory_->assemble([&](x86::Assembler& assembler) {
    for (const Routine* routine : routines) {
      assembler.align(asmjit::AlignMode::kCode, 64);
      entries.push_back(assembler.offset());
      ScalarCode(assembler, *routine, asmjit::CpuInfo::host().features().x86().hasAVX2()).emit(budget);
    }
  });
  for (std::size_t i = 0; start != nullptr && i < routines.size(); ++i)
    routines[i]->native = reinterpret_cast<bool (*)(Word*)>(start + entries[i]);
}

}  // namespace retort::compiled
