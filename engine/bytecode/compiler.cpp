#include "engine/bytecode/compiler.hpp"

#include <algorithm>
#include <numeric>

#include "engine/bytecode/liveness.hpp"
#include "engine/terms/walk.hpp"

namespace retort::bytecode {
namespace {

bool calls_a_unit(Op op) {
  return op == Op::suspend || op == Op::speculate || op == Op::call || op == Op::tail_call ||
         op == Op::enclose;
}

std::vector<Slot> first_registers(std::size_t count) {
  std::vector<Slot> slots(count);
  std::iota(slots.begin(), slots.end(), 0);
  return slots;
}

}  // namespace

Address Compiler::compile(const Goal& goal) {
  goal_span_ = goal.span;
  const Address entry = here();
  Path path{.variables = first_registers(goal.variables.size())};
  take_registers(path, goal.variables.size());
  for (const Joinability& statement : goal.statements) compile_condition(statement, {}, path);
  compile_result(Term::boolean(true), path);
  finish_units(entry);
  return entry;
}

Address Compiler::compile(Term expression, std::size_t parameters) {
  const Address entry = here();
  Path path{.variables = first_registers(parameters)};
  take_registers(path, parameters);
  for (const std::size_t variable : variables_of(expression)) {
    path.variables.resize(std::max(path.variables.size(), variable + 1), unbound);
    make_variable(variable, path);
  }
  compile_result(expression, path);
  finish_units(entry);
  return entry;
}

std::uint32_t Compiler::unit_of(Symbol function, bool joins) {
  const auto [entry, is_new] = function_units_.try_emplace(std::pair(function.index(), joins));
  if (is_new) entry->second = add_unit({.function = function, .joins = joins});
  return entry->second;
}

std::uint32_t Compiler::add_unit(Unit unit) {
  units_.push_back(std::move(unit));
  return static_cast<std::uint32_t>(units_.size() - 1);
}

void Compiler::finish_units(Address first) {
  while (entries_.size() < units_.size()) {
    Unit unit = std::move(units_[entries_.size()]);
    entries_.push_back(here());
    if (unit.function) {
      compile_function(*unit.function, unit.joins);
    } else {
      compile_result(unit.expression, std::move(unit.path));
    }
  }
  for (Instruction& instruction : std::span(code_.instructions).subspan(first))
    if (calls_a_unit(instruction.op)) instruction.jump = entries_[instruction.jump];
  choose_saved_registers(program_, code_, first);
}

Instruction& Compiler::emit(Instruction instruction, const Path& path) {
  instruction.rule = path.rule;
  instruction.span = path.rule != nullptr ? path.rule->span : goal_span_;
  instruction.address = here();
  return code_.instructions.emplace_back(instruction);
}

Slot Compiler::take_registers(Path& path, std::size_t count) {
  const Slot first = path.next;
  path.next += static_cast<Slot>(count);
  code_.registers = std::max<std::size_t>(code_.registers, path.next);
  return first;
}

Slot Compiler::constant(Term term) {
  const auto [entry, is_new] =
      constant_slots_.try_emplace(term, -1 - static_cast<Slot>(code_.constants.size()));
  if (is_new) code_.constants.push_back(term);
  return entry->second;
}

}  // namespace retort::bytecode
