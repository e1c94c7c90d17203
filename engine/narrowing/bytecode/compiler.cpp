#include "engine/narrowing/bytecode/compiler.hpp"

#include <algorithm>

#include "engine/language/terms/walk.hpp"
#include "engine/narrowing/bytecode/liveness.hpp"

namespace retort::bytecode {
namespace {

bool calls_a_unit(Op op) {
  return op == Op::suspend || op == Op::speculate || op == Op::call || op == Op::tail_call ||
         op == Op::enclose;
}

}  // namespace

Address Compiler::compile(const Goal& goal) {
  goal_span_ = goal.span;
  const Address entry = here();
  Path path = path_with_parameters(goal.variables.size());
  compile_conditions(goal.statements, {}, path);
  compile_result(Term::boolean(true), path);
  finish_units(entry);
  return entry;
}

Address Compiler::compile(Term expression, std::size_t parameters) {
  const Address entry = here();
  Path path = path_with_parameters(parameters);
  for (const std::size_t variable : variables_of(expression)) make_variable(variable, path);
  compile_result(expression, path);
  finish_units(entry);
  return entry;
}

std::uint32_t Compiler::unit_of(Symbol function, bool joins, Unshared unshared) {
  if (program_[function].is_tabled)
    return function_unit({.function = function, .joins = joins, .reads_table = true});
  return function_unit({.function = function, .joins = joins, .path = {.unshared = unshared}});
}

std::uint32_t Compiler::rules_of(Symbol function) {
  return function_unit({.function = function});
}

std::uint32_t Compiler::function_unit(Unit unit) {
  const auto [entry, is_new] = function_units_.try_emplace(
      std::tuple(unit.function->index(), unit.joins, unit.reads_table, unit.path.unshared.to_ulong()));
  if (is_new) entry->second = add_unit(std::move(unit));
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
    if (unit.reads_table) {
      compile_table_call(*unit.function, unit.joins);
    } else if (unit.function) {
      compile_function(*unit.function, unit.joins, unit.path.unshared);
    } else if (unit.delegation != nullptr) {
      compile_delegation(*unit.delegation, unit.joins);
    } else {
      compile_conditions(unit.conditions, {}, unit.path);
      compile_result(unit.expression, std::move(unit.path));
    }
  }
  for (Instruction& instruction : std::span(code_.instructions).subspan(first))
    if (calls_a_unit(instruction.op)) instruction.jump = entries_[instruction.jump];
  choose_saved_registers(program_, code_, first, poller_);
}

Instruction& Compiler::emit(Instruction instruction, const Path& path) {
  poller_.poll(1 + instruction.operands.size());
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

Compiler::Path Compiler::path_with_parameters(std::size_t count) {
  Path path;
  for (std::size_t variable = 0; variable < count; ++variable)
    path.variables[variable] = take_registers(path);
  return path;
}

Slot Compiler::constant(Term term) {
  const auto [entry, is_new] =
      constant_slots_.try_emplace(term, -1 - static_cast<Slot>(code_.constants.size()));
  if (is_new) code_.constants.push_back(term);
  return entry->second;
}

}  // namespace retort::bytecode
