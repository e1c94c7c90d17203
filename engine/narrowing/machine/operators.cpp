// The built-in operators on anything but small integers, and the start of each search: `fails`, `once`,
// `solutions` or a tabled call.

#include <algorithm>

#include <absl/container/inlined_vector.h>

#include "engine/narrowing/machine/machine.hpp"

namespace retort {
namespace {

void give_argument(Machine& machine, std::span<const Term> arguments) {
  machine.give(arguments[0]);
}

void fail_step(Machine& machine, std::span<const Term> /*arguments*/) {
  machine.fail();
}

}  // namespace

void Machine::then_operate(const Instruction& at, std::span<const Term> operands, Term wanted) {
  Term* words = push_frame(cell::Kind::step_frame, 0, operands.size() + 3);
  words[0] = cell::pointer(operate_step);
  words[1] = cell::number(at.address);
  words[2] = wanted;
  std::ranges::copy(operands, words + 3);
  for (std::size_t i = operands.size(); i-- > 0;) then_normalise(operands[i]);
}

// A tree is sorted and ground as a canonical term is, and spares interning all of a large collection.
std::optional<Term> Machine::search_argument(Term operand) {
  if (is_tree(operand) || (has_operands(operand) && gather_operands(operand))) return resolve(operand);
  if (!cell::is_cell(operand) || !is_collection(operand) || !uses(MachineShortCut::sorted_trees))
    return ground_term(operand);
  return tree_of(operand) ? std::optional(resolve(operand)) : std::nullopt;
}

// Arguments: the instruction, what is wanted, and the operands.
void Machine::operate_step(Machine& machine, std::span<const Term> arguments) {
  const Instruction& at = machine.code_.instructions[cell::number_of(arguments[0])];
  const bool is_search = at.op == bytecode::Op::enclose;
  if (is_search && machine.eagerness_.is_running) return machine.fail();
  const bool uses_table = at.symbol.is_function() || at.symbol == builtin::primitive(Primitive::solutions);
  const std::span<const Term> operands = arguments.subspan(2);
  if (!is_search && machine.operate_on_tree(builtin::primitive_of(at.symbol), operands)) return;

  absl::InlinedVector<Term, 16> values;
  for (const Term operand : operands) {
    if (const auto value = is_search && !uses_table ? machine.search_argument(machine.resolve(operand))
                                                    : machine.ground_term(operand)) {
      values.push_back(*value);
      continue;
    }
    std::vector<Term> leaves;
    machine.freeze(machine.resolve(operand), leaves);
    machine.then_repeat();
    if (!machine.is_free(leaves[0]) && !machine.is_pending(leaves[0])) return machine.then_normalise(operand);
    const bool waits_for_variable = machine.is_free(leaves[0]);
    machine.park(leaves[0]);
    Term& waiting = machine.branch.registers.waiting;
    if (waits_for_variable) waiting = machine.record({machine.record(arguments), machine.result(), waiting});
    return;
  }

  if (!is_search) return machine.give(machine.apply(at, values));
  if (uses_table) return machine.call_table(at, arguments[1], values);

  // The search runs above a barrier, which is taken if it finds nothing. Its arguments are ground, so
  // it changes no older cell, and cutting it short affects nothing else.
  const Term depth = cell::number(machine.branch.depth());
  machine.then(at.symbol == builtin::primitive(Primitive::fails) ? give_argument : fail_step,
               {Term::boolean(true)});
  machine.push_choice(true);
  const Term call = machine.make_cell(cell::Kind::call, at.jump, values);
  machine.then(enclosed_step, {arguments[0], call, depth, cell::number(machine.branch.registers.parked)});
  machine.then_normalise(call);
}

void Machine::enclosed_step(Machine& machine, std::span<const Term> arguments) {
  const Instruction& at = machine.code_.instructions[cell::number_of(arguments[0])];
  machine.branch.cut_to(cell::number_of(arguments[2]));
  // Work that waits in here waits for ever, since nothing outside can bind the search's variables.
  if (machine.branch.registers.parked != cell::number_of(arguments[3]))
    return machine.give(machine.defer_fault(at, {}));
  machine.give(at.symbol == builtin::primitive(Primitive::fails) ? Term::boolean(false) : arguments[1]);
}

std::vector<Term> Machine::waiting_operations(std::vector<Term>& leaves, LargeMap<Term, Term>& known) {
  std::vector<Term> operations;
  for (Term entry = branch.registers.waiting; entry != cell::none; entry = argument(entry, 2)) {
    poll();
    if (!is_pending(argument(entry, 1))) continue;
    const Term job = argument(entry, 0);
    const Instruction& at = code_.instructions[cell::number_of(argument(job, 0))];
    std::vector<Term> operands;
    for (std::size_t i = 2; i < arity(job); ++i) operands.push_back(freeze(argument(job, i), leaves, known));
    if (builtin::is_search(at.symbol)) operands = {program.terms.make(Symbol::from_bits(at.table), operands)};
    operations.push_back(program.terms.make(at.symbol, operands));
  }
  // An operation that was woken and had to wait again is listed twice.
  std::vector<Term> oldest_first;
  absl::flat_hash_set<Term> listed;
  std::copy_if(operations.rbegin(), operations.rend(), std::back_inserter(oldest_first),
               [&](Term operation) { return listed.insert(operation).second; });
  return oldest_first;
}

}  // namespace retort
