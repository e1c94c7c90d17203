// Native code for the instructions that make no choice.

#include "engine/narrowing/native/generator.hpp"

namespace retort::native {

Label Generator::interpret(const Instruction& at) {
  return aside([this, &at] {
    as_->mov(rax, &at);
    as_->jmp(exit_);
  });
}

std::size_t Generator::translate(const Instruction& at) {
  const Label next = at.address + 1 < entries_.size() ? entries_[at.address + 1] : Label();
  switch (at.op) {
    case Op::construct: build(Kind::constructor, at.symbol.bits(), at); break;
    case Op::suspend: build(Kind::call, at.jump, at); break;
    case Op::speculate: {
      const Label later = aside([=, this, &at] {
        build(Kind::call, at.jump, at);
        as_->jmp(next);
      });
      fetch_small(at, later);
      apply_to_small(builtin::primitive_of(at.symbol), later);
      as_->mov(slot(at.target), rax);
      break;
    }
    case Op::fresh: build(Kind::free, 0, at); break;
    case Op::compare: return compare(at);
    case Op::compute:
    case Op::add:
    case Op::subtract:
      load_operands(at);
      apply_to_small(builtin::primitive_of(at.symbol), interpret(at));
      as_->mov(slot(at.target), rax);
      break;
    case Op::call:
    case Op::tail_call: call(at); break;
    case Op::give: give(at); break;
    case Op::give_ahead: give_ahead(at); break;
    case Op::force:
      fetch(first, at.a, next);
      as_->and_(ecx, 0xF << cell::kind_shift);
      as_->cmp(ecx, static_cast<int>(Kind::call) << cell::kind_shift);
      as_->jae(aside([this, &at] {
        as_->mov(first.header, word(first.place, 0));
        retry_after(at);
      }));
      break;
    case Op::branch:
    case Op::select: select(at); break;
    case Op::choose: choose(at); break;
    case Op::join: join(at); break;
    case Op::mark: mark(at); break;
    case Op::commit: commit(at); break;
    case Op::count_match: as_->inc(field_of(model_.counters.matches)); break;
    case Op::fail: as_->jmp(backtrack_); break;
    default: is_interpreted_[at.address] = true; as_->jmp(interpret(at));
  }
  return 1;
}

void Generator::call(const Instruction& at) {
  require_steps_and_heap(interpret(at));
  if (at.op == Op::call) finish_cell(continuation, write_frame(Kind::continue_frame, at));

  // An operand whose own register is overwritten before its turn is read first: into a processor register, or
  // when those run out, into the staging area.
  constexpr std::array spare{rax, rcx, rdx, rsi, rdi, r8, r9, r10};
  const auto count = static_cast<Slot>(at.operands.size());
  const auto staged = [&](Slot i) { return slot(static_cast<Slot>(model_.code_.registers) + i); };
  std::vector<Slot> early;
  for (Slot i = 0; i < count; ++i)
    if (const Slot from = at.operands[i]; from >= 0 && from < i && at.operands[from] != from)
      early.push_back(i);
  for (std::size_t k = 0; k < early.size(); ++k) {
    if (k < spare.size()) {
      as_->mov(spare[k], slot(at.operands[early[k]]));
    } else {
      copy(staged(early[k]), slot(at.operands[early[k]]));
    }
  }
  for (std::size_t k = 0; Slot i : std::views::iota(0, count)) {
    if (k == early.size() || early[k] != i) {
      if (at.operands[i] != i) copy(slot(i), slot(at.operands[i]));
    } else if (k++ < spare.size()) {
      as_->mov(slot(i), spare[k - 1]);
    } else {
      copy(slot(i), staged(i));
    }
  }
  as_->dec(steps_left);
  as_->jmp(entries_[at.jump]);
  if (at.op == Op::tail_call) return;

  const Label returned = as_->newLabel();
  add_frame_code(at.address, Kind::continue_frame, returned);
  as_->bind(returned);
  continue_after(at);
}

// Goes on with two small integers in `rax` and `rcx`.
void Generator::fetch_small(const Instruction& at, Label otherwise) {
  for (const auto& [value, from] : {std::pair(first, at.a), std::pair(second, at.b)}) {
    const Label small = as_->newLabel();
    as_->mov(value.word, slot(from));
    if (const std::optional<Term> known = constant_in(from); known && known->is_small()) continue;
    as_->test(value.word.r8(), 1);
    as_->jnz(aside([=, this, operand = value] {
      const Label ground = as_->newLabel();
      resolve(operand, ground);
      as_->jmp(otherwise);
      as_->bind(ground);
      as_->test(operand.word.r8(), 1);
      as_->jnz(otherwise);
      as_->jmp(small);
    }));
    as_->bind(small);
  }
  as_->mov(rcx, second.word);
}

// As `fetch_small`, but evaluates a call. A test for equality goes on with any two terms that have one form.
void Generator::load_operands(const Instruction& at) {
  const Label loaded = as_->newLabel();
  as_->mov(rax, slot(at.a));
  as_->mov(rcx, slot(at.b));
  as_->mov(edx, eax);
  as_->or_(edx, ecx);
  as_->test(x86::dl, 1);
  as_->jnz(aside([=, this, &at] {
    const Label slowly = interpret(at);
    for (const Slot from : {at.a, at.b}) {
      if (from < 0) continue;
      const Label ground = as_->newLabel();
      fetch(first, from, ground);
      jump_unless_kind(first.header, Kind::call, slowly);
      as_->mov(slot(from), first.word);
      retry_after(at);
      as_->bind(ground);
      as_->mov(slot(from), first.word);
    }
    as_->mov(rax, slot(at.a));
    as_->mov(rcx, slot(at.b));
    const Primitive primitive = builtin::primitive_of(at.symbol);
    if ((primitive != Primitive::equal && primitive != Primitive::unequal) || model_.has_general_axioms_) {
      as_->mov(edx, eax);
      as_->or_(edx, ecx);
      as_->test(x86::dl, 1);
      as_->jnz(slowly);
    }
    as_->jmp(loaded);
  }));
  as_->bind(loaded);
}

// Where only the next instruction reads the result, to branch on it or to require it, none is made. That
// instruction still gets its own code, for the interpreter to come back to.
std::size_t Generator::compare(const Instruction& at) {
  const Instruction& next = (&at)[1];
  const Primitive primitive = builtin::primitive_of(at.symbol);
  const bool requires_it = next.op == Op::join && constant_in(next.b) == Term::boolean(true);
  load_operands(at);
  if (next.a != at.target || (next.op != Op::branch && !requires_it)) {
    apply_to_small(primitive, Label());
    as_->mov(slot(at.target), rax);
    return 1;
  }
  as_->cmp(rax, rcx);
  as_->j(x86::negateCond(condition_of(primitive)), requires_it ? backtrack_ : entries_[next.jump]);
  asides_.emplace_back([this, &next] {
    as_->bind(entries_[next.address]);
    translate(next);
    as_->jmp(entries_[next.address + 1]);
  });
  return 2;
}

void Generator::give(const Instruction& at) {
  const Label result = as_->newLabel();
  fetch(first, at.a, result);
  if (at.a >= 0) {
    static_assert(static_cast<int>(Kind::call) == 4);
    as_->test(ecx, 0xC << cell::kind_shift);
    as_->jnz(evaluate_);
  }
  as_->bind(result);
  resume();
}

// What `settle` does, for a variable that nothing waits for.
void Generator::join(const Instruction& at) {
  const Label slowly = interpret(at);
  const Label next = entries_[at.address + 1];
  const auto bind = [=, this](const Value& variable, Gpq value) {
    compare_with(variable.header, cell::header(Kind::free, 0).word());
    as_->jne(slowly);
    require_room(branch_.trail_, slowly);
    touch(variable.word);
    write(variable, value);
    as_->jmp(next);
  };
  const Label left_ground = as_->newLabel();
  const Label both_ground = as_->newLabel();
  fetch(first, at.a, left_ground);
  if (at.a >= 0) {
    fetch(second, at.b, aside([=] { bind(first, second.word); }));
    as_->jmp(slowly);
  }
  as_->bind(left_ground);
  fetch(second, at.b, both_ground);
  if (at.b >= 0) bind(second, first.word);
  as_->bind(both_ground);
  as_->cmp(first.word, second.word);
  as_->jne(model_.has_general_axioms_ ? slowly : backtrack_);
}

}  // namespace retort::native
