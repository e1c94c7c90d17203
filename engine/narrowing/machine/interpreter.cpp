// The machine's inner loop: instructions, and the frames that they return to.

#include "engine/language/program/small_arithmetic.hpp"
#include "engine/language/program/theory.hpp"
#include "engine/narrowing/machine/registers.hpp"

namespace retort {

using bytecode::Op;
using cell::Kind;

// A pause and a collection both need all state in frames, so the call goes back on the continuation.
[[gnu::always_inline]] inline Machine::Next Machine::enter(bytecode::Address entry, std::size_t arguments) {
  if (steps >= pause_at_ || branch.wants_collection()) [[unlikely]] {
    std::copy_n(registers_, arguments, push_frame(Kind::call_frame, entry, arguments));
    return nullptr;
  }
  ++steps;
  return &instructions_[entry];
}

[[gnu::always_inline]] inline Machine::Next Machine::evaluate(Term value) {
  if (!cell::is_cell(value) || cell::kind_of(word(value)) < Kind::call) {
    branch.result = value;
    return nullptr;
  }
  const Term header = word(value);
  const Term frame = branch.registers.continuation;
  if (is(frame, Kind::update_frame) && cell::offset_of(word(frame, 2)) < cell::offset_of(value) &&
      branch.age(word(frame, 2)) <= branch.age(value) && uses(MachineShortCut::shared_updates)) {
    // The frame's cell gets this one's value and nothing runs in between, so one can stand for both. That
    // keeps a loop through suspensions in constant space. It must be the older, for `commit` to see a choice
    // in it.
    branch.write(cell::offset_of(value), word(frame, 2));
  } else {
    push_frame(Kind::update_frame, 0, {value, cell::number(branch.choices_made)});
    branch.write(cell::offset_of(value), cell::header(Kind::pending, 0));
  }
  const std::size_t size = cell::size_of(header);
  if (cell::kind_of(header) == Kind::step) {
    Term* words = push_frame(Kind::step_frame, 0, size);
    std::copy_n(&word(value) + 1, size, words);
    return nullptr;
  }
  unpack(value, 0, size);
  return enter(cell::payload_of(header), size);
}

[[gnu::always_inline]] inline void Machine::finish_evaluation(Term frame) {
  const Term target = resolve(word(frame, 2));
  if (word(frame, 3) != cell::number(branch.choices_made)) {
    branch.touch(target);
  } else if (cell::is_cell(branch.result)) {
    branch.inherit_age(frame, target);
  }
  update(target, branch.result);
}

[[gnu::always_inline]] inline Machine::Next Machine::retry_after(const Instruction& at, Term value) {
  save(Kind::retry_frame, at);
  if (!is_pending(value)) return evaluate(value);
  park(value);
  return nullptr;
}

[[gnu::always_inline]] inline Machine::Next Machine::continue_after(const Instruction& at) {
  if (at.op == Op::expose) {
    // The theory waits for a part of the value, so the rest of the match waits for the theory.
    if (const Term form = resolve(branch.result); is_pending(form)) [[unlikely]] {
      save(Kind::continue_frame, at);
      const Term match = pop_frame();
      then(
          [](Machine& later, std::span<const Term> kept) {
            later.push_copy(kept[0]);
            later.give(kept[1]);
          },
          {match, form});
      park(form);
      return nullptr;
    }
    unpack(branch.result, at.target, arity(branch.result));
  } else {
    registers_[at.target] = branch.result;
  }
  return &at + 1;
}

// The operands may be the very registers that they go to, so all are read before any is written.
[[gnu::always_inline]] inline Machine::Next Machine::call(const Instruction& at) {
  const bytecode::Slots operands = at.operands;
  const auto operand = [&](std::size_t i) { return i < operands.size() ? registers_[operands[i]] : Term(); };
  if (operands.size() <= 4) {
    // Not an array: copying one by vector, just after it was filled word by word, stalls the processor.
    const Term first = operand(0), second = operand(1), third = operand(2), fourth = operand(3);
    Term* arguments = registers_;
    arguments[0] = first;
    arguments[1] = second;
    arguments[2] = third;
    arguments[3] = fourth;
  } else {
    Term* staged = registers_ + code_.registers;
    for (std::size_t i = 0; i < operands.size(); ++i) staged[i] = operand(i);
    std::copy_n(staged, operands.size(), registers_);
  }
  return enter(at.jump, operands.size());
}

[[gnu::always_inline]] inline Machine::Next Machine::compute(const Instruction& at, Primitive primitive) {
  return apply_to_small(primitive, registers_[at.a], registers_[at.b], registers_[at.target])
             ? &at + 1
             : compute_slowly(at);
}

Machine::Next Machine::compute_slowly(const Instruction& at) {
  const Term a = registers_[at.a] = fetch(at.a);
  const Term b = registers_[at.b] = fetch(at.b);
  const Primitive primitive = builtin::primitive_of(at.symbol);
  if (apply_to_small(primitive, a, b, registers_[at.target])) return &at + 1;
  for (const Term operand : {a, b})
    if (is(operand, Kind::call)) return retry_after(at, operand);
  if ((primitive == Primitive::equal || primitive == Primitive::unequal) && !cell::is_cell(a) &&
      !cell::is_cell(b) && !may_be_equal(a, b)) {
    registers_[at.target] = Term::boolean((a == b) == (primitive == Primitive::equal));
    return &at + 1;
  }
  const std::array both{a, b};
  const auto operands = std::span<const Term>(both).first(program[at.symbol].arity);
  if ((is_tree(b) || b.is_node()) && !cell::is_cell(operands.size() == 2 ? a : Term()) &&
      operate_on_tree(primitive, operands))
    return continue_after(at);
  if (cell::is_cell(a) || cell::is_cell(b)) {
    save(Kind::continue_frame, at);
    then_operate(at, operands);
    return nullptr;
  }
  registers_[at.target] = apply(at, operands);
  return &at + 1;
}

[[gnu::always_inline]] inline Machine::Next Machine::compare(const Instruction& at) {
  const auto a = static_cast<std::int64_t>(registers_[at.a].word());
  const auto b = static_cast<std::int64_t>(registers_[at.b].word());
  if (((a | b) & 1) != 0) return compute_slowly(at);
  const bool holds = (at.table >> (static_cast<int>(a >= b) + static_cast<int>(a > b)) & 1) != 0;
  const Instruction& next = (&at)[1];
  if (next.op == Op::branch && next.a == at.target) return holds ? &next + 1 : &instructions_[next.jump];
  registers_[at.target] = Term::boolean(holds);
  return &next;
}

[[gnu::always_inline]] inline Machine::Next Machine::select(const Instruction& at) {
  const Term value = fetch(at.a);
  if (const bytecode::Case* found = case_of(at, value)) {
    unpack(value, at.target, found->arity);
    return &instructions_[found->jump];
  }
  if (is_suspended(value)) return retry_after(at, value);
  return is_free(value) ? guess(at) : instructions_;
}

// An argument that every rule matches on is evaluated in every case, so doing it first changes only the
// order. It may fail, or bind the variable; either saves a guess.
[[gnu::always_inline]] inline Machine::Next Machine::guess(const Instruction& at) {
  for (const bytecode::Slot slot : at.cases->also_demanded)
    if (const Term other = fetch(slot); is_suspended(other) && !is_pending(other))
      return retry_after(at, other);
  return take_case(at, 0);
}

// An algebraic case binds nothing: the theory knows the most general way to give a variable a constructor.
Machine::Next Machine::take_case(const Instruction& at, std::size_t which) {
  const auto [key, arity, jump] = at.cases->cases[which];
  if (which + 1 < at.cases->cases.size()) {
    *save(Kind::guess_frame, at, 1) = cell::number(which + 1);
    push_choice();
  }
  if (key == bytecode::wildcard) return &instructions_[jump];
  Term* parts = registers_ + at.target;
  for (std::size_t i = 0; i < arity; ++i) parts[i] = fresh();
  bind(fetch(at.a), arity == 0 ? key : make_cell(Kind::constructor, key.symbol().bits(), {parts, arity}));
  if (woken_.empty()) return &instructions_[jump];
  save(Kind::retry_frame, at);
  return nullptr;
}

[[gnu::always_inline]] inline Machine::Next Machine::join(const Instruction& at) {
  const Term a = fetch(at.a);
  const Term b = fetch(at.b);
  Settled settled = settle(a, b);
  if (settled == Settled::open) settled = unify(a, b);
  if (settled == Settled::failed) {
    woken_.clear();
    return instructions_;
  }
  if (settled == Settled::solved && woken_.empty()) return &at + 1;
  save(Kind::continue_frame, at);
  if (settled == Settled::open) then_join_the_rest();
  return nullptr;
}

Machine::Next Machine::expose(const Instruction& at) {
  if (const Term value = fetch(at.a); is_suspended(value)) return retry_after(at, value);
  if (at.table != 0)
    if (const std::optional<Term> key = prepare_look_up(at)) return retry_after(at, *key);
  save(Kind::continue_frame, at);
  program.theory_of(at.symbol)->expose(*this, fetch(at.a), at.symbol, fetch(at.b));
  return nullptr;
}

[[gnu::always_inline]] inline Machine::Next Machine::execute(const Instruction& at) {
  switch (at.op) {
    case Op::construct:
      registers_[at.target] = build(Kind::constructor, at.symbol.bits(), at.operands);
      break;
    case Op::speculate:
      if (apply_to_small(builtin::primitive_of(at.symbol), fetch(at.a), fetch(at.b), registers_[at.target]))
        break;
      [[fallthrough]];
    case Op::suspend: registers_[at.target] = build(Kind::call, at.jump, at.operands); break;
    case Op::fresh: registers_[at.target] = fresh(); break;
    case Op::compute: return compute(at, builtin::primitive_of(at.symbol));
    case Op::add: return compute(at, Primitive::add);
    case Op::subtract: return compute(at, Primitive::subtract);
    case Op::compare: return compare(at);
    case Op::call: save(Kind::continue_frame, at); [[fallthrough]];
    case Op::tail_call: return call(at);
    case Op::enclose:
      save(Kind::continue_frame, at);
      arguments_.clear();
      for (const bytecode::Slot slot : at.operands) arguments_.push_back(registers_[slot]);
      then_operate(at, arguments_, registers_[at.b]);
      return nullptr;
    case Op::routine: {
      if (eagerness_.is_running) return instructions_;
      save(Kind::continue_frame, at);
      Term* words = push_frame(Kind::step_frame, 0, at.operands.size());
      for (const bytecode::Slot slot : at.operands) *words++ = registers_[slot];
      return nullptr;
    }
    case Op::give: return evaluate(fetch(at.a));
    case Op::give_ahead:
      branch.result = registers_[at.a];
      run_ahead(registers_[at.b]);
      return nullptr;
    case Op::force:
      if (const Term value = fetch(at.a); is_suspended(value) && !is_pending(value))
        return retry_after(at, value);
      break;
    case Op::branch:
      if (registers_[at.a] == Term::boolean(true)) break;
      if (registers_[at.a] == Term::boolean(false)) return &instructions_[at.jump];
      [[fallthrough]];
    case Op::select: return select(at);
    case Op::choose: return choose(at);
    case Op::expose: return expose(at);
    case Op::join: return join(at);
    case Op::mark: registers_[at.target] = mark(branch.depth()); break;
    case Op::renew: registers_[at.target] = renew(registers_[at.a]); break;
    case Op::commit: commit(registers_[at.a]); break;
    case Op::count_match: ++counters.matches; break;
    case Op::trace: trace_step(at.rule, at.operands); break;
    case Op::fail: fail(); return nullptr;
  }
  return &at + 1;
}

// Runs frames until one of them is bytecode, or sets `event_`.
[[gnu::always_inline]] inline Machine::Next Machine::resume() {
  while (true) {
    const bool has_failed = branch.failed;
    if (has_failed) {
      woken_.clear();
      if (!branch.backtrack()) {
        event_ = Event::exhausted;
        return nullptr;
      }
    }
    // A search that pauses at choices does so after the alternative's first frame, so that it has been taken.
    if (has_failed && pauses_at_choices) {
      pause_at_ = 0;
    } else if (!woken_.empty() || steps >= pause_at_ || branch.wants_collection()) [[unlikely]] {
      wake();
      if (branch.wants_collection()) collect();
      if (steps >= pause_at_) {
        event_ = Event::paused;
        return nullptr;
      }
    }
    const Term frame = pop_frame();
    const Term header = word(frame);
    switch (cell::kind_of(header)) {
      case Kind::update_frame: finish_evaluation(frame); break;
      case Kind::retry_frame:
      case Kind::guess_frame:
      case Kind::continue_frame: {
        const Instruction& at = instructions_[cell::payload_of(header)];
        const Term* words = &word(frame) + 2;
        for (const bytecode::Slot slot : at.saved) registers_[slot] = *words++;
        if (cell::kind_of(header) == Kind::retry_frame) return &at;
        if (const Next next = cell::kind_of(header) == Kind::continue_frame
                                  ? continue_after(at)
                                  : take_case(at, cell::number_of(*words)))
          return next;
        break;
      }
      case Kind::call_frame:
        std::copy_n(&word(frame) + 2, cell::size_of(header) - 1, registers_);
        ++steps;
        return &instructions_[cell::payload_of(header)];
      case Kind::evaluate_frame:
        if (const Next next = evaluate(resolve(word(frame, 2)))) return next;
        break;
      case Kind::step_frame: run_routine(frame); break;
      default:
        current_frame_ = frame;
        fail();
        event_ = Event::answer;
        return nullptr;
    }
  }
}

// Returns the instruction at which the interpreter must go on, or null as `execute` does.
[[gnu::always_inline]] inline Machine::Next Machine::run_natively(const Instruction& at) {
  for (Next next = &at; next != nullptr;) {
    const void* entry = native_code->entries[next->address];
    if (entry == nullptr) return next;
    branch.make_room(2 * native_code->margin);
    native_limit_ = std::min<std::int64_t>(branch.collect_at() - native_code->largest_frame,
                                           branch.heap.capacity() - native_code->margin);
    const auto [stop, value] = native_code->enter(this, entry);
    assert(branch.heap.size() <= branch.heap.capacity());
    if (stop != nullptr) return stop;
    next = evaluate(Term::from_word(value));
  }
  return nullptr;
}

void Machine::interpret() {
  while (Next at = resume()) {
    do {
      if (native_code != nullptr && (at = run_natively(*at)) == nullptr) break;
      at = execute(*at);
    } while (at != nullptr);
  }
}

}  // namespace retort
