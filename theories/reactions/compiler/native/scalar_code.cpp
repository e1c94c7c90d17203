#include "theories/reactions/compiler/native/scalar_code.hpp"

#include <algorithm>

#include "engine/base/limits/polling.hpp"
#include "theories/reactions/compiler/code/interpreter.hpp"

namespace retort::compiled {
namespace {

using Conditions = std::array<x86::CondCode, 6>;  // By `Test`.
constexpr Conditions unsigned_conditions{x86::CondCode::kE,  x86::CondCode::kNE, x86::CondCode::kB,
                                         x86::CondCode::kAE, x86::CondCode::kA,  x86::CondCode::kBE};
constexpr Conditions signed_conditions{x86::CondCode::kE,  x86::CondCode::kNE, x86::CondCode::kL,
                                       x86::CondCode::kGE, x86::CondCode::kG,  x86::CondCode::kLE};

std::size_t vector_slots_for(const Routine& routine) {
  std::size_t slots = 0;
  for (const Instruction& instruction : routine.code)
    if (instruction.op == Op::skip) slots = std::max(slots, instruction.operands.size());
  return slots;
}

}  // namespace

ScalarCode::ScalarCode(x86::Assembler& assembler, const Routine& routine, bool has_vectors)
    : a_(assembler),
      routine_(routine),
      has_vectors_(has_vectors),
      frame_(assembler, routine, vector_slots_for(routine)),
      vectors_(assembler, frame_) {
  for (std::size_t position = 0; position <= routine.code.size(); ++position)
    labels_.push_back(a_.newLabel());
}

void ScalarCode::emit(const Budget& budget) {
  frame_.enter();
  for (position_ = 0; position_ < routine_.code.size(); ++position_) {
    budget.check();
    a_.bind(labels_[position_]);
    emit_instruction();
  }
  a_.bind(labels_.back());
  for (const Detour& way : polled(detours_, budget)) {
    position_ = way.position;
    a_.bind(way.entry);
    emit_perform();
    a_.jmp(labels_[position_ + 1]);
  }
  vectors_.emit_constants();
}

asmjit::Label ScalarCode::detour() {
  if (detours_.empty() || detours_.back().position != position_)
    detours_.push_back({position_, a_.newLabel()});
  return detours_.back().entry;
}

void ScalarCode::emit_instruction() {
  const Instruction& instruction = current();
  const auto test = static_cast<std::size_t>(instruction.test);
  switch (instruction.op) {
    case Op::move: return emit_move();
    case Op::plus: return emit_binary(x86::Inst::kIdAdd);
    case Op::minus: return emit_binary(x86::Inst::kIdSub);
    case Op::times: return emit_binary(x86::Inst::kIdImul);
    case Op::bit_and: return emit_binary(x86::Inst::kIdAnd);
    case Op::bit_or: return emit_binary(x86::Inst::kIdOr);
    case Op::shift_right: return emit_shift(x86::Inst::kIdShr);
    case Op::rotate_right: return emit_shift(x86::Inst::kIdRor);
    case Op::load8: return emit_load(1);
    case Op::load32: return emit_load(4);
    case Op::load64: return emit_load(8);
    case Op::store8: return emit_store(1);
    case Op::store32: return emit_store(4);
    case Op::store64: return emit_store(8);
    case Op::integer: return emit_integer();
    case Op::unbox: return emit_unbox();
    case Op::box: return emit_box();
    case Op::floor: return emit_floor();
    case Op::to_real: return emit_to_real();
    case Op::real: return emit_real();
    case Op::service: return emit_perform();
    case Op::call: return emit_call();
    case Op::jump:
      if (routine_.places[instruction.target] != position_ + 1) a_.jmp(target());
      return;
    case Op::branch:
    case Op::service_if:
      emit_comparison();
      a_.j(unsigned_conditions[test], instruction.op == Op::branch ? target() : detour());
      return;
    case Op::compare:
      require_small(instruction.operands);
      emit_comparison();
      a_.j(signed_conditions[test], target());
      return;
    case Op::compare_reals:
      get_reals();
      a_.ucomisd(x86::xmm0, x86::xmm1);
      a_.j(unsigned_conditions[test], target());
      return;
    case Op::succeed:
    case Op::fail: a_.mov(x86::eax, instruction.op == Op::succeed ? 1 : 0); return frame_.leave();
    case Op::skip:
      return has_vectors_ && VectorCode::fits(instruction.filter) ? vectors_.emit(instruction) : emit_move();
  }
}

void ScalarCode::emit_perform() {
  const Instruction& instruction = current();
  for (const Operand each : instruction.operands)
    if (const auto own = frame_.register_of(each)) a_.mov(frame_.memory_of(each), *own);
  frame_.save_live_registers(position_);
  a_.mov(x86::rdi, x86::qword_ptr(x86::r15));
  a_.mov(x86::rsi, word_of(&instruction));
  a_.mov(x86::rdx, x86::rsp);
  a_.mov(x86::rax, reinterpret_cast<Word>(&perform));
  a_.call(x86::rax);
  frame_.restore_live_registers(position_);
  if (instruction.target != no_label) {
    a_.test(x86::al, x86::al);
    a_.jnz(target());
  }
  if (const auto own = frame_.register_of(instruction.result))
    a_.mov(*own, frame_.memory_of(instruction.result));
}

void ScalarCode::emit_call() {
  frame_.save_live_registers(position_);
  a_.mov(x86::rdi, x86::r15);
  // The callee may not have been translated yet.
  a_.mov(x86::rax, reinterpret_cast<Word>(&current().callee->native));
  a_.call(x86::qword_ptr(x86::rax));
  frame_.restore_live_registers(position_);
  a_.test(x86::al, x86::al);
  a_.jz(target());
}

void ScalarCode::emit_move() {
  const Operand result = current().result;
  frame_.put(result, frame_.in_register(operand(0), frame_.register_of(result).value_or(x86::rax)));
}

void ScalarCode::emit_binary(asmjit::InstId id) {
  const Operand result = current().result;
  const std::optional<x86::Gp> own = frame_.register_of(result);
  const asmjit::Operand second = frame_.source(operand(1), x86::rcx);
  if (!own && result == operand(0) && !second.isMem() && id != x86::Inst::kIdImul) {
    a_.emit(id, frame_.memory_of(result), second);
    return;
  }
  const x86::Gp work = own && result != operand(1) ? *own : x86::rax;
  frame_.get(work, operand(0));
  a_.emit(id, work, second);
  frame_.put(result, work);
}

void ScalarCode::emit_shift(asmjit::InstId id) {
  const x86::Gp work = frame_.register_of(current().result).value_or(x86::rax);
  if (!operand(1).is_constant()) frame_.get(x86::rcx, operand(1));
  frame_.get(work, operand(0));
  a_.emit(
      id, work,
      operand(1).is_constant() ? asmjit::Operand(asmjit::Imm(operand(1).value)) : asmjit::Operand(x86::cl));
  frame_.put(current().result, work);
}

x86::Mem ScalarCode::item(unsigned size) {
  const x86::Gp array = frame_.in_register(operand(0), x86::rax);
  if (operand(1).is_constant()) return x86::ptr(array, static_cast<int>(operand(1).value * size), size);
  return x86::ptr(array, frame_.in_register(operand(1), x86::rcx), std::countr_zero(size), 0, size);
}

void ScalarCode::emit_load(unsigned size) {
  const x86::Gp work = frame_.register_of(current().result).value_or(x86::rax);
  a_.emit(size == 1 ? x86::Inst::kIdMovzx : x86::Inst::kIdMov, size == 8 ? work : work.r32(), item(size));
  frame_.put(current().result, work);
}

void ScalarCode::emit_store(unsigned size) {
  const x86::Gp value = frame_.in_register(operand(2), x86::rdx);
  a_.mov(item(size), size == 8 ? value : size == 4 ? x86::Gp(value.r32()) : x86::Gp(value.r8()));
}

void ScalarCode::emit_comparison() {
  const asmjit::Operand second = frame_.source(operand(1), x86::rcx);
  const bool needs_register = operand(0).is_constant() || second.isMem();
  a_.emit(x86::Inst::kIdCmp,
          needs_register ? frame_.in_register(operand(0), x86::rax) : frame_.source(operand(0), x86::rax),
          second);
}

}  // namespace retort::compiled
