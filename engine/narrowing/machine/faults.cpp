// Operations that go wrong, as on a division by zero.
//
// Conditions hold together, in no order, and the machine may evaluate one before the guard that protects it.
// So the error is put off: the operation's result is a promise that is never kept. If the rest of the branch
// fails, the operation's value did not matter. If not, the error ends the run. The calculi do the same.

#include <stdexcept>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/program/primitives.hpp"
#include "engine/language/program/printer.hpp"
#include "engine/narrowing/machine/machine.hpp"

namespace retort {

Term Machine::apply(const Instruction& at, std::span<const Term> operands) {
  budget.check();
  try {
    const Term result =
        apply_primitive(program, builtin::primitive_of(at.symbol), operands, at.span, &budget);
    if (result.is_node()) note_large_term(result);
    return result;
  } catch (const Error&) {
    return defer_fault(at, operands);
  }
}

void Machine::note_large_term(Term term) {
  const std::uint64_t work = tuning::steps_per_interned_term + term.node().size /
                                                                   (term.is_string() ? sizeof(Term) : 1) /
                                                                   tuning::term_words_per_step;
  term_work += work;
  pause_at_ -= std::min(pause_at_, work);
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

// A fault is an array of a variable, the instruction and its operands. A search has an operand only if that
// is a value that is not ground.
Term Machine::table_value(bytecode::Address site) {
  std::vector<Term> fault{bytecode::wildcard, cell::number(site)};
  if (const Term record = branch.registers.fault; record != cell::none) {
    fault.back() = cell::number(cell::payload_of(word(record)));
    fault.insert(fault.end(), &word(record) + 1, &word(record) + 1 + arity(record));
  } else if (const std::optional<Term> found = value()) {
    if (found->is_ground()) return *found;
    fault.push_back(*found);
  }
  return make_array(program.terms, fault);
}

void Machine::give_table_value(Term value) {
  give(value.is_ground()
           ? value
           : defer_fault(instructions_[cell::number_of(value[1])], value.arguments().subspan(2)));
}

// What follows a guard that went wrong may never end, and an error must not turn into a hang.
void Machine::watch_fault(std::uint64_t steps_taken) {
  constexpr std::uint64_t most_steps_to_refute = 1 << 20;
  steps_in_fault_ += steps_taken;
  if ((event_ == Event::answer && !branch.is_share) ||
      (!branch.failed && steps_in_fault_ > most_steps_to_refute))
    raise_fault();
}

void Machine::raise_fault() const {
  const Term fault = branch.registers.fault;
  const Instruction& at = instructions_[cell::payload_of(word(fault))];
  if (at.op == bytecode::Op::enclose) {
    const std::string& name = program[at.symbol].name;
    const std::string who = at.symbol.is_function() ? "the tabled function '" + name + "'" : "'" + name + "'";
    fail_running(at.span, arity(fault) == 0
                              ? who + " cannot decide a call that waits for an unbound variable"
                              : fmt::format("{} needs ground values, but a call of '{}' gave {}", who,
                                            program[Symbol::from_bits(at.table)].name,
                                            print(program, word(fault, 1), {}, poller_)));
  }
  apply_primitive(program, builtin::primitive_of(at.symbol), {&word(fault) + 1, arity(fault)}, at.span,
                  &budget);
  throw std::logic_error("an operation went wrong only the first time");
}

}  // namespace retort
