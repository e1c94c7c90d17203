// Moves values between the registers and the heap. These are inlined into the instructions that use them.
#pragma once

#include "engine/narrowing/machine/machine.hpp"

namespace retort {

[[gnu::always_inline]] inline Term Machine::build(cell::Kind kind, std::uint32_t payload,
                                                  bytecode::Slots operands) {
  const std::size_t place = branch.heap.allocate(operands.size() + 1);
  Term* words = &branch.heap[place];
  *words = cell::header(kind, operands.size(), payload);
  for (const bytecode::Slot slot : operands) *++words = registers_[slot];
  return cell::at(place);
}

// Returns where the `extra` values go.
[[gnu::always_inline]] inline Term* Machine::save(cell::Kind kind, const Instruction& at, std::size_t extra) {
  Term* words = push_frame(kind, at.address, at.saved.size() + extra);
  for (const bytecode::Slot slot : at.saved) *words++ = registers_[slot];
  return words;
}

[[gnu::always_inline]] inline void Machine::unpack(Term value, bytecode::Slot first, std::size_t count) {
  if (count == 0) return;
  const Term* from = cell::is_cell(value) ? &word(value) + 1 : value.payload<Term>();
  Term* to = registers_ + first;
  to[0] = from[0];
  for (std::size_t i = 1; i < count; ++i) to[i] = from[i];
}

// Null if no case fits, or if the value is not in head normal form.
[[gnu::always_inline]] inline const bytecode::Case* Machine::case_of(const Instruction& at,
                                                                     Term value) const {
  const auto case_key = [](Symbol head) {
    return head.is_algebraic() ? bytecode::wildcard : Term::constant(head);
  };
  if (!cell::is_cell(value)) return at.cases->find(value.is_application() ? case_key(value.symbol()) : value);
  const Term header = word(value);
  return cell::kind_of(header) <= cell::Kind::collection
             ? at.cases->find(case_key(Symbol::from_bits(cell::payload_of(header))))
             : nullptr;
}

}  // namespace retort
