// One routine as x86-64 code. Only the common case of each instruction is translated: for a big integer, an
// overflow or a service, the code takes a detour through the interpreter's `perform`.
#pragma once

#include <vector>

#include "engine/base/limits/budget.hpp"
#include "theories/reactions/compiler/native/vector_code.hpp"

namespace retort::compiled {

class ScalarCode {
 public:
  /// The code refers to the routine, which must stay where it is.
  ScalarCode(x86::Assembler& assembler, const Routine& routine, bool has_vectors);
  void emit(const Budget& budget);

 private:
  struct Detour {
    std::size_t position;
    asmjit::Label entry;
  };

  const Instruction& current() const { return routine_.code[position_]; }
  Operand operand(std::size_t i) const { return current().operands[i]; }
  asmjit::Label target() const { return labels_[routine_.places[current().target]]; }
  /// Where to jump in order to have the interpreter do the current instruction.
  asmjit::Label detour();

  void emit_instruction();
  void emit_perform();
  void emit_call();
  void emit_move();
  void emit_binary(asmjit::InstId id);
  void emit_shift(asmjit::InstId id);
  x86::Mem item(unsigned size);
  void emit_load(unsigned size);
  void emit_store(unsigned size);
  void emit_comparison();

  // In number_code.cpp.
  void require_small(std::span<const Operand> operands);
  void emit_integer();
  void emit_division();
  void emit_unbox();
  void emit_box();
  void emit_floor();
  void emit_to_real();
  void get_reals();
  void emit_real();

  x86::Assembler& a_;
  const Routine& routine_;
  const bool has_vectors_;
  Frame frame_;
  VectorCode vectors_;
  std::vector<asmjit::Label> labels_;  // By position.
  std::vector<Detour> detours_;
  std::size_t position_ = 0;
};

}  // namespace retort::compiled
