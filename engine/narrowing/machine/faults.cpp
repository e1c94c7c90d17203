// Operations that go wrong, as on a division by zero.
//
// Conditions hold together, in no order, and the machine may evaluate one before the guard that protects it.
// So the error is put off: the operation's result is a promise that is never kept. If the rest of the branch
// fails, the operation's value did not matter. If not, the error ends the run. The calculi do the same.

#include <stdexcept>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/program/primitives.hpp"
#include "engine/narrowing/machine/machine.hpp"

namespace retort {

Term Machine::apply(const Instruction& at, std::span<const Term> operands) {
  budget.check();
  try {
    return apply_primitive(program, builtin::primitive_of(at.symbol), operands, at.span, &budget);
  } catch (const Error&) {
    return defer_fault(at, operands);
  }
}

Term Machine::defer_fault(const Instruction& at, std::span<const Term> operands) {
  Branch::Registers& now = branch.registers;
  if (now.fault == cell::none) {
    now.fault = make_cell(cell::Kind::record, at.address, operands);
    steps_in_fault_ = 0;
  }
  ++now.parked;
  return make_cell(cell::Kind::pending, 0, {});
}

// What follows a guard that went wrong may never end, and an error must not turn into a hang.
void Machine::watch_fault(std::uint64_t steps_taken) {
  constexpr std::uint64_t most_steps_to_refute = 1 << 20;
  steps_in_fault_ += steps_taken;
  if (event_ == Event::answer || (!branch.failed && steps_in_fault_ > most_steps_to_refute)) raise_fault();
}

void Machine::raise_fault() const {
  const Term fault = branch.registers.fault;
  const Instruction& at = instructions_[cell::payload_of(word(fault))];
  if (at.op == bytecode::Op::enclose)
    fail_running(at.span,
                 "'" + program[at.symbol].name + "' cannot decide a call that waits for an unbound variable");
  apply_primitive(program, builtin::primitive_of(at.symbol), {&word(fault) + 1, arity(fault)}, at.span,
                  &budget);
  throw std::logic_error("an operation went wrong only the first time");
}

}  // namespace retort
