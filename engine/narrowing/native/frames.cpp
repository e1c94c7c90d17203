// Native code for control: entering and leaving, frames, suspensions, choices and marks.

#include "engine/narrowing/native/generator.hpp"

namespace retort::native {
namespace {

constexpr std::array kept_registers{machine, file, heap, top, continuation, steps_left};
/// Two words for running ahead.
constexpr int local_bytes = 16;

}  // namespace

void Generator::enter_and_exit() {
  const auto [items, size, capacity] = branch_.heap.fields();
  for (const Gpq& kept : kept_registers) as_->push(kept);
  as_->sub(rsp, local_bytes);
  as_->mov(machine, rdi);
  as_->mov(file, field_of(model_.registers_));
  as_->mov(heap, field(items));
  as_->sub(heap, place_bias);
  as_->mov(top, field(size));
  as_->lea(top, ptr(place_bias, top, 3));
  as_->mov(rax, field_of(model_.native_limit_));
  as_->lea(rax, ptr(place_bias, rax, 3));
  as_->mov(field_of(model_.native_limit_), rax);
  as_->mov(continuation, field_of(branch_.registers.continuation));
  as_->mov(steps_left, field_of(model_.pause_at_));
  as_->sub(steps_left, field_of(model_.steps));
  as_->jmp(rsi);

  // An `Exit` is returned in `rax` and `rdx`.
  as_->bind(exit_with_value_);
  as_->mov(rdx, rax);
  as_->xor_(eax, eax);
  as_->bind(exit_);
  as_->shr(top, 3);
  as_->mov(field(size), top);
  as_->mov(field_of(branch_.registers.continuation), continuation);
  as_->mov(rcx, field_of(model_.pause_at_));
  as_->sub(rcx, steps_left);
  as_->mov(field_of(model_.steps), rcx);
  as_->add(rsp, local_bytes);
  for (auto kept = kept_registers.rbegin(); kept != kept_registers.rend(); ++kept) as_->pop(*kept);
  as_->ret();
}

void Generator::add_frame_code(Address payload, Kind kind, Label code) {
  frame_code_.emplace(dispatch_index(payload, kind), code);
}

// Each use has a jump of its own, which the processor predicts better. The frame is still on the
// continuation, and its place is in `rsi`.
void Generator::resume() {
  as_->mov(field_of(branch_.result), rax);
  require_steps_and_heap(exit_with_value_);
  as_->mov(rsi, continuation);
  as_->shr(rsi, 2);
  as_->mov(rcx, word(rsi, 0));
  as_->mov(rdx, rcx);
  as_->shr(rdx, 32);
  as_->shl(rdx, 6);
  as_->shr(ecx, cell::kind_shift - 3);
  as_->and_(ecx, 7 << 3);
  as_->add(rdx, rcx);
  as_->mov(r11, dispatch_.data());
  as_->jmp(ptr(r11, rdx));
}

// The suspension is `first`. The code that unpacks it is looked up before anything changes, and kept in `r9`.
void Generator::evaluate() {
  const auto look_up = [&] {
    jump_unless_kind(first.header, Kind::call, exit_with_value_);
    require_steps_and_heap(exit_with_value_);
    require_room(branch_.trail_, exit_with_value_);
    as_->mov(rdx, first.header);
    as_->shr(rdx, 32);
    as_->shl(rdx, 6);
    as_->mov(r11, dispatch_.data() + dispatch_index(0, Kind::call));
    as_->mov(r9, ptr(r11, rdx));
    as_->test(r9, r9);
    as_->jz(exit_with_value_);
  };
  const auto push_update = [&] {
    store(word(top, 0), cell::header(Kind::update_frame, 3));
    as_->mov(word(top, 1), continuation);
    as_->mov(word(top, 2), first.word);
    as_->mov(rdx, field_of(branch_.choices_made));
    as_->add(rdx, rdx);
    as_->mov(word(top, 3), rdx);
    finish_cell(continuation, 3);
    as_->mov(rdi, cell::header(Kind::pending, 0).word());
    write(first, rdi);
    as_->jmp(r9);
  };
  as_->bind(evaluate_for_new_frame_);
  look_up();
  push_update();

  as_->bind(evaluate_);
  look_up();
  if (model_.uses(MachineShortCut::shared_updates)) {
    const Label own_frame = as_->newLabel();
    as_->mov(r8, continuation);
    as_->shr(r8, 2);
    as_->mov(rdi, word(r8, 0));
    jump_unless_kind(rdi, Kind::update_frame, own_frame);
    as_->mov(rdi, word(r8, 2));
    as_->cmp(rdi, first.word);
    as_->jae(own_frame);
    age(rdi);
    as_->mov(r8, rdx);
    age(first.word);
    as_->cmp(r8, rdx);
    as_->ja(own_frame);
    write(first, rdi);
    as_->jmp(r9);
    as_->bind(own_frame);
  }
  push_update();
}

void Generator::finish_evaluation() {
  const Label start = as_->newLabel();
  const Label update = as_->newLabel();
  add_frame_code(0, Kind::update_frame, start);
  as_->bind(start);
  as_->mov(second.word, word(rsi, 2));
  resolve(second, exit_with_value_);
  compare_with(second.header, cell::header(Kind::pending, 0).word());
  as_->jne(exit_with_value_);
  require_room(branch_.trail_, exit_with_value_);
  as_->mov(rdx, field_of(branch_.choices_made));
  as_->add(rdx, rdx);
  as_->cmp(rdx, word(rsi, 3));
  as_->jne(aside([=, this] {
    touch(second.word);
    as_->jmp(update);
  }));
  jump_unless_cell(rax, update);
  age(second.word);
  as_->cmp(rdx, field_of(branch_.registers.condition));
  as_->jb(exit_with_value_);
  as_->bind(update);
  as_->mov(continuation, word(rsi, 1));
  write(second, rax);
  resume();
}

// A subroutine. It works on doubled offsets, as the records hold them, with the region in `r10`.
void Generator::inherited_age() {
  const auto of_region = [](std::size_t which) {
    return qword_ptr(heap, r10, 2, static_cast<int>(place_bias + 8 * which));
  };
  const Label next = as_->newLabel();
  const Label found = as_->newLabel();
  const Label done = as_->newLabel();
  as_->bind(inherited_age_);
  as_->add(rdx, rdx);
  as_->mov(r10, field_of(branch_.registers.region));
  as_->add(r10, r10);
  as_->bind(next);
  as_->mov(r11, of_region(Branch::previous_field));
  as_->cmp(r11, rdx);
  as_->jbe(found);
  as_->mov(r10, of_region(Branch::jump_field));
  as_->cmp(r10, rdx);
  as_->cmovbe(r10, r11);
  as_->jmp(next);
  as_->bind(found);
  as_->cmp(rdx, of_region(Branch::start_field));
  as_->jb(done);
  as_->cmp(rdx, of_region(Branch::age_field));
  as_->cmova(rdx, of_region(Branch::age_field));
  as_->bind(done);
  as_->shr(rdx, 1);
  as_->ret();
}

// The registers other than the continuation, which comes first.
void Generator::copy_registers(Gpq choice, bool saves) {
  static_assert(offsetof(Branch::Choice, registers) == 0 && offsetof(Branch::Registers, continuation) == 0);
  for (int offset = 8; offset < static_cast<int>(sizeof(Branch::Registers)); offset += 8) {
    const Mem now = field_of(branch_.registers).cloneAdjusted(offset);
    saves ? copy(qword_ptr(choice, offset), now) : copy(now, qword_ptr(choice, offset));
  }
}

// Changes `rdx`, `r10` and `r11`.
void Generator::push_choice(std::size_t frame_size) {
  const auto [items, size, capacity] = branch_.choices_.fields();
  as_->imul(r10, field(size), sizeof(Branch::Choice));
  as_->add(r10, field(items));
  as_->inc(field(size));
  finish_cell(rdx, frame_size);
  as_->mov(qword_ptr(r10), rdx);
  as_->inc(field_of(branch_.registers.level));
  copy_registers(r10, true);
  as_->mov(rdx, top);
  as_->shr(rdx, 3);
  as_->mov(field_of(branch_.protected_top_), rdx);
  as_->mov(qword_ptr(r10, offsetof(Branch::Choice, heap_top)), rdx);
  copy(qword_ptr(r10, offsetof(Branch::Choice, trail_top)), field(branch_.trail_.fields()[1]));
  as_->mov(byte_ptr(r10, offsetof(Branch::Choice, barrier)), 0);
  as_->inc(field_of(branch_.choices_made));
}

// Keeps the first `rcx` choices.
void Generator::release_choices() {
  const auto [items, size, capacity] = branch_.choices_.fields();
  const Label done = as_->newLabel();
  as_->mov(field(size), rcx);
  as_->imul(rcx, rcx, sizeof(Branch::Choice));
  as_->test(rcx, rcx);
  as_->jz(done);
  as_->add(rcx, field(items));
  as_->mov(rcx,
           qword_ptr(rcx, static_cast<int>(offsetof(Branch::Choice, heap_top) - sizeof(Branch::Choice))));
  as_->bind(done);
  as_->mov(field_of(branch_.protected_top_), rcx);
}

void Generator::backtrack() {
  const auto [trail, trail_size, trail_capacity] = branch_.trail_.fields();
  const Label undo = as_->newLabel();
  const Label undone = as_->newLabel();
  as_->bind(backtrack_);
  as_->mov(rcx, field(branch_.choices_.fields()[1]));
  as_->sub(rcx, 1);
  as_->jb(interpret(instructions_.front()));
  as_->imul(r8, rcx, sizeof(Branch::Choice));
  as_->add(r8, field(branch_.choices_.fields()[0]));

  as_->mov(rsi, field(trail_size));
  as_->mov(rdi, qword_ptr(r8, offsetof(Branch::Choice, trail_top)));
  as_->mov(field(trail_size), rdi);
  as_->sub(rsi, rdi);
  as_->jz(undone);
  as_->shl(rsi, 4);
  as_->shl(rdi, 4);
  as_->add(rdi, field(trail));
  as_->bind(undo);
  as_->mov(rdx, qword_ptr(rdi, rsi, 0, static_cast<int>(offsetof(Branch::Change, offset)) - 16));
  copy(qword_ptr(heap, rdx, 3, place_bias),
       qword_ptr(rdi, rsi, 0, static_cast<int>(offsetof(Branch::Change, before)) - 16));
  as_->sub(rsi, 16);
  as_->jnz(undo);
  as_->bind(undone);

  as_->mov(top, qword_ptr(r8, offsetof(Branch::Choice, heap_top)));
  as_->lea(top, ptr(place_bias, top, 3));
  as_->mov(continuation, qword_ptr(r8));
  copy_registers(r8, false);
  as_->inc(field_of(branch_.choices_made));
  release_choices();
  as_->mov(eax, cell::none.word());
  resume();
}

// The suspension is `first`, and is no promise.
void Generator::retry_after(const Instruction& at) {
  finish_cell(continuation, write_frame(Kind::retry_frame, at));
  as_->jmp(evaluate_for_new_frame_);
}

// The code for the frames and suspensions that the instruction makes, here or in the interpreter.
void Generator::add_returns(const Instruction& at) {
  const bool computes = at.op >= Op::compute && at.op <= Op::compare;
  if (computes || at.op == Op::select || at.op == Op::branch || at.op == Op::force)
    add_frame_code(at.address, Kind::retry_frame, aside([this, &at] {
                     as_->mov(continuation, word(rsi, 1));
                     restore(at);
                     as_->jmp(entries_[at.address]);
                   }));
  if (at.op == Op::join)
    add_frame_code(at.address, Kind::continue_frame, aside([this, &at] {
                     continue_after(at);
                     as_->jmp(entries_[at.address + 1]);
                   }));
  const bool suspends = at.op == Op::suspend || at.op == Op::speculate || at.op == Op::enclose;
  if (suspends && !frame_code_.contains(dispatch_index(at.jump, Kind::call)))
    add_frame_code(at.jump, Kind::call, aside([this, &at] {
                     unpack(first.place, at.operands.size());
                     as_->dec(steps_left);
                     as_->jmp(entries_[at.jump]);
                   }));
}

void Generator::continue_after(const Instruction& at) {
  as_->mov(continuation, word(rsi, 1));
  restore(at);
  as_->mov(slot(at.target), rax);
}

void Generator::mark(const Instruction& at) {
  const Branch::Registers& now = branch_.registers;
  const auto save = [&](Machine::MarkField which, const Mem& from, const std::optional<Mem>& plus = {}) {
    as_->mov(rax, from);
    if (plus) as_->add(rax, *plus);
    as_->add(rax, rax);
    as_->mov(word(top, which), rax);
  };
  store(word(top, 0), cell::header(Kind::record, Machine::condition_field));
  save(Machine::depth_field, field_of(branch_.split_off_), field(branch_.choices_.fields()[1]));
  save(Machine::parked_field, field_of(now.parked));
  save(Machine::touched_field, field_of(now.touched));
  save(Machine::condition_field, field_of(now.condition));
  finish_cell(rax, Machine::condition_field);
  as_->mov(slot(at.target), rax);
  as_->shr(rax, 5);
  as_->mov(field_of(now.condition), rax);
  as_->add(rax, Machine::condition_field + 1);
  as_->mov(field_of(now.touched), rax);
}

void Generator::commit(const Instruction& at) {
  const Branch::Registers& now = branch_.registers;
  const auto load = [this](Gpq to, Machine::MarkField which) {
    as_->mov(to, word(rsi, which));
    as_->shr(to, 1);
  };
  as_->mov(rsi, slot(at.a));
  as_->shr(rsi, 2);
  as_->mov(rdi, field_of(now.touched));
  if (model_.uses(MachineShortCut::one_proof)) {
    const Label done = as_->newLabel();
    as_->mov(rax, rsi);
    as_->shr(rax, 3);
    as_->cmp(rdi, rax);
    as_->jbe(done);
    load(rax, Machine::parked_field);
    as_->cmp(rax, field_of(now.parked));
    as_->jne(done);
    load(rcx, Machine::depth_field);
    as_->xor_(eax, eax);
    as_->sub(rcx, field_of(branch_.split_off_));
    as_->cmovb(rcx, rax);
    as_->cmp(rcx, field(branch_.choices_.fields()[1]));
    as_->jae(done);
    release_choices();
    as_->bind(done);
  }
  load(rax, Machine::touched_field);
  as_->cmp(rdi, rax);
  as_->cmova(rdi, rax);
  as_->mov(field_of(now.touched), rdi);
  load(rax, Machine::condition_field);
  as_->mov(field_of(now.condition), rax);
}

}  // namespace retort::native
