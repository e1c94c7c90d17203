// Where a routine's operands are in x86-64 code.
#pragma once

#include <array>
#include <bit>
#include <map>
#include <vector>

#include <asmjit/x86.h>

#include "theories/reactions/compiler/native/registers.hpp"

namespace retort::compiled {

namespace x86 = asmjit::x86;

// How `Term` writes a float in a word, which machine code must do as well.
constexpr Word zero_real = Term::immediate_real(0)->word();
constexpr Word real_bias = std::rotr(Term::immediate_real(1)->word() + 1, 3) - std::bit_cast<Word>(1.0);

/// `rax`, `rcx` and `rdx` are scratch, `r15` points to the global words and `rsp` to the locals. Every local
/// has its place there, also one that lives in a register, so that the interpreter can be asked at any point.
class Frame {
 public:
  /// Those that a call may overwrite come first.
  static constexpr std::array<x86::Gpq, 11> registers{x86::rsi, x86::rdi, x86::r8,  x86::r9,
                                                      x86::r10, x86::r11, x86::rbx, x86::rbp,
                                                      x86::r12, x86::r13, x86::r14};
  static constexpr std::size_t volatile_registers = 6;

  /// `vectors` is the number of 32-byte slots that are needed beside the locals.
  Frame(x86::Assembler& assembler, const Routine& routine, std::size_t vectors);

  void enter();
  void leave();
  /// Around a call from the instruction at this position.
  void save_live_registers(std::size_t position);
  void restore_live_registers(std::size_t position);

  std::optional<x86::Gp> register_of(Operand operand) const;
  x86::Mem memory_of(Operand operand) const;
  x86::Mem vector_slot(std::size_t slot) const;

  /// The operand as the second of a machine instruction. A wide constant goes through `scratch`.
  asmjit::Operand source(Operand operand, const x86::Gp& scratch);
  /// Its own register, or `scratch` after loading it.
  x86::Gp in_register(Operand operand, const x86::Gp& scratch);
  void get(const x86::Gp& to, Operand operand);
  void put(Operand result, const x86::Gp& from);

 private:
  std::vector<Operand> live_in_volatile_registers(std::size_t position) const;

  x86::Assembler& a_;
  std::vector<Lifetime> lifetimes_;
  std::array<std::map<std::size_t, std::size_t>, volatile_registers> holders_;  // Locals, by where they end.
  std::vector<x86::Gp> preserved_{x86::r15};
  std::size_t bytes_;
};

}  // namespace retort::compiled
