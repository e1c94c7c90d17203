// `skip` as AVX2 code, which tests four rows at a time.
//
// Integers below 2^50 are exact as `double`s, and so are their sums, products and quotients within that
// range. A row with any other number, or with a division by zero, is *doubtful*: it is not skipped, and
// scalar code decides.
#pragma once

#include <map>

#include "theories/reactions/compiler/native/frame.hpp"

namespace retort::compiled {

class VectorCode {
 public:
  VectorCode(x86::Assembler& assembler, Frame& frame) : a_(assembler), frame_(frame) {}

  /// Whether there are registers enough for the filter.
  static bool fits(const Filter& filter);
  /// Needs a vector slot in the frame for each operand.
  void emit(const Instruction& skip);
  /// After the routine's last instruction.
  void emit_constants();

 private:
  void broadcast_inputs(const Instruction& skip, const Filter& filter);
  void evaluate(const Instruction& skip, const Filter& filter, unsigned depth);
  void combine(const Filter& filter, const x86::Ymm& into, const x86::Ymm& other);
  void calculate(const Filter& filter, const x86::Ymm& into, const x86::Ymm& other);
  void decode(Filter::Kind kind, const x86::Ymm& words);
  x86::Mem repeated(Word word);

  x86::Assembler& a_;
  Frame& frame_;
  std::map<Word, asmjit::Label> constants_;
};

}  // namespace retort::compiled
