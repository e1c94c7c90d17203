// Writes a routine, instruction by instruction.
#pragma once

#include "theories/reactions/compiler/code/code.hpp"

namespace retort::compiled {

/// Each local is set before it is read, each jump lands on an instruction, and no path runs off the end.
bool is_well_formed(const Routine& routine);

class Builder {
 public:
  Builder(Routine& routine, const Globals& globals) : routine_(routine), globals_(globals) {}

  Operand local() { return {Operand::Place::local, routine_.locals++}; }
  Operand global(const Word& word) const { return {Operand::Place::global, globals_.index_of(word)}; }
  Label label();
  /// The label stands before the next instruction.
  void place(Label label) {
    assert(routine_.places[label] == unplaced);
    routine_.places[label] = routine_.code.size();
  }
  Label here();

  /// Returns the instruction's result.
  Operand emit(Instruction instruction);
  /// Into a new local.
  Operand compute(Op op, Operand a, Operand b) { return emit({op, local(), {a, b}}); }
  Operand copy(Operand value) { return emit({Op::move, local(), {value}}); }
  void move(Operand to, Operand value) { emit({Op::move, to, {value}}); }
  void update(Operand changed, Op op, Operand by) { emit({op, changed, {changed, by}}); }
  void increment(Operand counter) { update(counter, Op::plus, constant(1)); }
  /// On small integers. Goes to `overflow` unless the result is one.
  Operand on_small(Primitive primitive, Operand a, Operand b, Label overflow) {
    return emit({.op = Op::integer,
                 .result = local(),
                 .operands = {a, b},
                 .target = overflow,
                 .primitive = primitive,
                 .is_small = true});
  }
  void raise_to(Operand changed, Operand least);
  void store(Op op, Operand array, Operand index, Operand value) { emit({op, {}, {array, index, value}}); }

  void jump(Label target) { emit({.op = Op::jump, .target = target}); }
  void branch(Operand a, Test test, Operand b, Label target) { emit({Op::branch, {}, {a, b}, target, test}); }

  Operand serve(Service service, std::vector<Operand> operands, Label failure);
  void serve_if(Operand a, Test test, Operand b, Service service, Operand result, Label failure,
                std::span<const Operand> more = {});

  unsigned heat = 0;  ///< Of the instructions that follow.

 private:
  static constexpr std::size_t unplaced = SIZE_MAX;

  Routine& routine_;
  const Globals& globals_;
};

}  // namespace retort::compiled
