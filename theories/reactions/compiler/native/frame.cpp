#include "theories/reactions/compiler/native/frame.hpp"

#include <algorithm>
#include <utility>

namespace retort::compiled {

Frame::Frame(x86::Assembler& assembler, const Routine& routine, std::size_t vectors)
    : a_(assembler),
      lifetimes_(allocate_registers(routine, registers.size())),
      bytes_(sizeof(Word) * (routine.locals + 4 * vectors)) {
  for (std::size_t i = volatile_registers; i < registers.size(); ++i)
    if (std::ranges::count(lifetimes_, std::optional(i), &Lifetime::machine_register) != 0)
      preserved_.push_back(registers[i]);
  for (std::size_t local = 0; local < lifetimes_.size(); ++local)
    if (const std::size_t held = lifetimes_[local].machine_register.value_or(volatile_registers);
        held < volatile_registers)
      holders_[held].emplace(lifetimes_[local].last, local);
  // With the return address, the stack must be a multiple of 16 bytes at a call.
  bytes_ += (bytes_ + sizeof(Word) * (preserved_.size() + 1)) % 16;
}

void Frame::enter() {
  for (const x86::Gp& preserved : preserved_) a_.push(preserved);
  a_.sub(x86::rsp, bytes_);
  a_.mov(x86::r15, x86::rdi);
}

void Frame::leave() {
  a_.add(x86::rsp, bytes_);
  for (std::size_t i = preserved_.size(); i-- > 0;) a_.pop(preserved_[i]);
  a_.ret();
}

std::vector<Operand> Frame::live_in_volatile_registers(std::size_t position) const {
  std::vector<Operand> live;
  for (const auto& holders : holders_) {
    const auto holder = holders.upper_bound(position);
    if (holder != holders.end() && lifetimes_[holder->second].spans(position))
      live.push_back({Operand::Place::local, holder->second});
  }
  return live;
}

void Frame::save_live_registers(std::size_t position) {
  for (const Operand local : live_in_volatile_registers(position))
    a_.mov(memory_of(local), *register_of(local));
}

void Frame::restore_live_registers(std::size_t position) {
  for (const Operand local : live_in_volatile_registers(position))
    a_.mov(*register_of(local), memory_of(local));
}

std::optional<x86::Gp> Frame::register_of(Operand operand) const {
  if (!operand.is_local() || !lifetimes_[operand.value].machine_register) return std::nullopt;
  return registers[*lifetimes_[operand.value].machine_register];
}

x86::Mem Frame::memory_of(Operand operand) const {
  return x86::qword_ptr(operand.is_local() ? x86::rsp : x86::r15,
                        static_cast<int>(sizeof(Word) * operand.value));
}

x86::Mem Frame::vector_slot(std::size_t slot) const {
  return x86::ptr(x86::rsp, static_cast<int>(sizeof(Word) * (lifetimes_.size() + 4 * slot)));
}

asmjit::Operand Frame::source(Operand operand, const x86::Gp& scratch) {
  if (const auto own = register_of(operand)) return *own;
  if (!operand.is_constant()) return memory_of(operand);
  const auto number = static_cast<std::int64_t>(operand.value);
  if (std::in_range<std::int32_t>(number)) return asmjit::Imm(number);
  a_.mov(scratch, number);
  return scratch;
}

x86::Gp Frame::in_register(Operand operand, const x86::Gp& scratch) {
  if (const auto own = register_of(operand)) return *own;
  get(scratch, operand);
  return scratch;
}

void Frame::get(const x86::Gp& to, Operand operand) {
  const asmjit::Operand from = source(operand, to);
  if (from != to) a_.emit(x86::Inst::kIdMov, to, from);
}

void Frame::put(Operand result, const x86::Gp& from) {
  const asmjit::Operand to = source(result, from);
  if (to != from) a_.emit(x86::Inst::kIdMov, to, from);
}

}  // namespace retort::compiled
