// The machine's inner loop: instructions, and the frames that they return to.

#include "engine/machine/machine.hpp"
#include "engine/program/small_arithmetic.hpp"

namespace retort {

using bytecode::Op;
using cell::Kind;

namespace {

Term case_key(Symbol head) {
  return head.is_algebraic() ? bytecode::wildcard : Term::constant(head);
}

}  // namespace

[[gnu::always_inline]] inline Term Machine::build(Kind kind, std::uint32_t payload,
                                                  bytecode::Slots operands) {
  const std::size_t place = branch.heap.allocate(operands.size + 1);
  Term* words = &branch.heap[place];
  *words = cell::header(kind, operands.size, payload);
  for (const bytecode::Slot slot : code_[operands]) *++words = registers_[slot];
  return cell::at(place);
}

[[gnu::always_inline]] inline void Machine::save(Kind kind, const Instruction& at) {
  Term* words = push_frame(kind, static_cast<std::uint32_t>(&at - code_.instructions.data()), at.saved.size);
  for (const bytecode::Slot slot : code_[at.saved]) *words++ = registers_[slot];
}

[[gnu::always_inline]] inline void Machine::unpack(Term value, bytecode::Slot first, std::size_t count) {
  if (count == 0) return;
  const Term* from = cell::is_cell(value) ? &word(value, 1) : value.payload<Term>();
  for (std::size_t i = 0; i < count; ++i) registers_[first + i] = from[i];
}

// A pause and a collection both need all state in frames, so the call goes back on the continuation.
[[gnu::always_inline]] inline Machine::Next Machine::enter(bytecode::Address entry, std::size_t arguments) {
  if (steps >= pause_at_ || branch.wants_collection()) [[unlikely]] {
    std::copy_n(registers_, arguments, push_frame(Kind::call_frame, entry, arguments));
    return nullptr;
  }
  ++steps;
  return &code_.instructions[entry];
}

[[gnu::always_inline]] inline Machine::Next Machine::evaluate(Term value) {
  if (!cell::is_cell(value) || cell::kind_of(word(value)) < Kind::call) {
    branch.result = value;
    return nullptr;
  }
  const Term header = word(value);
  const Term frame = branch.registers.continuation;
  if (is(frame, Kind::update_frame) && cell::offset_of(word(frame, 2)) < cell::offset_of(value)) {
    // Both cells get the same result. Sharing one frame keeps a loop through suspensions in constant space.
    branch.write(cell::offset_of(value), word(frame, 2));
  } else {
    push_frame(Kind::update_frame, 0, {value, cell::number(branch.choices_made)});
    branch.write(cell::offset_of(value), cell::header(Kind::pending, 0));
  }
  const std::size_t size = cell::size_of(header);
  if (cell::kind_of(header) == Kind::step) {
    Term* words = push_frame(Kind::step_frame, 0, size);
    std::copy_n(&word(value, 1), size, words);
    return nullptr;
  }
  unpack(value, 0, size);
  return enter(cell::payload_of(header), size);
}

[[gnu::always_inline]] inline Machine::Next Machine::retry_after(const Instruction& at, Term value) {
  save(Kind::retry_frame, at);
  if (!is(value, Kind::pending)) return evaluate(value);
  park(value);
  return nullptr;
}

[[gnu::always_inline]] inline Machine::Next Machine::continue_after(const Instruction& at) {
  if (at.op == Op::expose) {
    unpack(branch.result, at.target, arity(branch.result));
  } else {
    registers_[at.target] = branch.result;
  }
  return &at + 1;
}

[[gnu::always_inline]] inline Machine::Next Machine::call(const Instruction& at) {
  // The operands may be the very registers that they go to.
  Term* staged = registers_ + code_.registers;
  for (const bytecode::Slot slot : code_[at.operands]) *staged++ = registers_[slot];
  for (std::size_t i = 0; i < at.operands.size; ++i) registers_[i] = resolve(registers_[code_.registers + i]);
  return enter(at.jump, at.operands.size);
}

[[gnu::always_inline]] inline Machine::Next Machine::compute(const Instruction& at) {
  const Term a = fetch(at.a);
  const Term b = fetch(at.b);
  if (apply_to_small(builtin::primitive_of(at.symbol), a, b, registers_[at.target])) [[likely]]
    return &at + 1;
  for (const Term operand : {a, b})
    if (is(operand, Kind::call)) return retry_after(at, operand);
  save(Kind::continue_frame, at);
  then_operate(at, std::span<const Term>(std::array{a, b}).first(program[at.symbol].arity));
  return nullptr;
}

[[gnu::always_inline]] inline Machine::Next Machine::select(const Instruction& at) {
  const Term value = fetch(at.a);
  Term key = value;
  if (cell::is_cell(value)) {
    const Term header = word(value);
    if (cell::kind_of(header) == Kind::free) return guess(at, value);
    if (cell::kind_of(header) != Kind::constructor) return retry_after(at, value);
    key = case_key(Symbol::from_bits(cell::payload_of(header)));
  } else if (value.is_application()) {
    key = case_key(value.symbol());
  }
  const bytecode::Case* found = code_.switches[at.table].find(key);
  if (found == nullptr) {
    fail();
    return nullptr;
  }
  unpack(value, at.target, found->arity);
  return &code_.instructions[found->jump];
}

// An argument that is needed anyway may fail, or bind the variable; either saves a guess.
Machine::Next Machine::guess(const Instruction& at, Term variable) {
  const bytecode::Switch& table = code_.switches[at.table];
  for (const bytecode::Slot slot : table.also_demanded)
    if (const Term other = fetch(slot); is_suspended(other) && !is(other, Kind::pending))
      return retry_after(at, other);
  save(Kind::retry_frame, at);
  then(guess_step, {cell::number(at.table), variable, cell::number(0)});
  return nullptr;
}

std::optional<Term> Machine::peek(Term expression) const {
  if (expression.is_variable()) {
    const Term value = resolve(registers_[expression.variable_index()]);
    return cell::is_cell(value) ? std::nullopt : std::optional(value);
  }
  if (expression.is_value()) return expression;
  const Symbol operation = expression.symbol();
  if (operation.is_constructor() || operation.index() >= builtin::first_tuple) return std::nullopt;
  const auto a = peek(expression[0]);
  if (!a) return std::nullopt;
  if (operation == builtin::negation) return Term::boolean(a == Term::boolean(false));
  if (operation == builtin::conjunction || operation == builtin::disjunction)
    return a == Term::boolean(operation == builtin::disjunction) ? a : peek(expression[1]);
  const auto b = !operation.is_primitive()            ? std::nullopt
                 : expression.arguments().size() == 1 ? a
                                                      : peek(expression[1]);
  if (Term value; b && apply_to_small(builtin::primitive_of(operation), *a, *b, value)) return value;
  return std::nullopt;
}

bool Machine::is_viable(const Instruction& alternative) const {
  if (const Instruction& first = (&alternative)[1]; first.op == Op::select) {
    const Term value = resolve(registers_[first.a]);
    const auto symbol = head(value);
    if ((symbol || !cell::is_cell(value)) &&
        code_.switches[first.table].find(symbol ? case_key(*symbol) : value) == nullptr)
      return false;
  }
  // Only up to the first test that cannot be told, which might be an error that the rule has to raise.
  for (const auto& [left, right] : code_.tests[alternative.table]) {
    const auto a = peek(left);
    const auto b = a ? peek(right) : std::nullopt;
    if (!b) break;
    if (a != b && a->is_plain()) return false;
  }
  return true;
}

Machine::Next Machine::choose(const Instruction& first) {
  const auto viable_from = [&](Next alternative) {
    while (alternative->op == Op::choose && !is_viable(*alternative))
      alternative = &code_.instructions[alternative->jump];
    return alternative;
  };
  const Next taken = viable_from(&first);
  if (taken->op == Op::fail) return taken;
  if (const Next other = viable_from(&code_.instructions[taken->jump]); other->op == Op::choose) {
    save(Kind::retry_frame, *other);
    push_choice();
  }
  return taken + 1;
}

[[gnu::always_inline]] inline Machine::Next Machine::join(const Instruction& at) {
  const Term a = fetch(at.a);
  const Term b = fetch(at.b);
  if (cell::is_cell(a) || cell::is_cell(b) || may_be_equal(a, b)) {
    save(Kind::continue_frame, at);
    then_join(a, b);
    return nullptr;
  }
  return a == b ? &at + 1 : code_.instructions.data();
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
    case Op::compute: return compute(at);
    case Op::call: save(Kind::continue_frame, at); [[fallthrough]];
    case Op::tail_call: return call(at);
    case Op::enclose:
      save(Kind::continue_frame, at);
      arguments_.clear();
      for (const bytecode::Slot slot : code_[at.operands]) arguments_.push_back(registers_[slot]);
      then_operate(at, arguments_);
      return nullptr;
    case Op::give: return evaluate(fetch(at.a));
    case Op::force:
      if (const Term value = fetch(at.a); is_suspended(value) && !is(value, Kind::pending))
        return retry_after(at, value);
      break;
    case Op::branch:
      if (registers_[at.a] == Term::boolean(true)) break;
      if (registers_[at.a] == Term::boolean(false)) return &code_.instructions[at.jump];
      [[fallthrough]];
    case Op::select: return select(at);
    case Op::choose: return choose(at);
    case Op::expose:
      save(Kind::continue_frame, at);
      then(expose_step, {registers_[at.a], Term::constant(at.symbol), registers_[at.b]});
      return nullptr;
    case Op::join: return join(at);
    case Op::mark: registers_[at.target] = mark(); break;
    case Op::commit: commit(registers_[at.a]); break;
    case Op::count_match: ++counters.matches; break;
    case Op::trace: trace(*at.rule, branch.depth()); break;
    case Op::fail: fail(); return nullptr;
  }
  return &at + 1;
}

// Runs frames until one of them is bytecode, or sets `event_`.
[[gnu::always_inline]] inline Machine::Next Machine::resume() {
  while (true) {
    if (branch.failed) {
      woken_.clear();
      if (!branch.backtrack()) {
        event_ = Event::exhausted;
        return nullptr;
      }
      if (pauses_at_choices) pause_at_ = 0;
    } else if (!woken_.empty() || steps >= pause_at_ || branch.wants_collection()) [[unlikely]] {
      wake();
      if (branch.wants_collection()) branch.collect(scratch_heap_, budget);
      if (steps >= pause_at_) {
        event_ = Event::paused;
        return nullptr;
      }
    }
    const Term frame = pop_frame();
    const Term header = word(frame);
    switch (cell::kind_of(header)) {
      case Kind::update_frame:
        update(resolve(word(frame, 2)), branch.result,
               cell::number_of(word(frame, 3)) != branch.choices_made);
        break;
      case Kind::retry_frame:
      case Kind::continue_frame: {
        const Instruction& at = code_.instructions[cell::payload_of(header)];
        const Term* words = &word(frame, 2);
        for (const bytecode::Slot slot : code_[at.saved]) registers_[slot] = *words++;
        if (cell::kind_of(header) == Kind::continue_frame) return continue_after(at);
        // The guess that leaves the variable to a theory: see `guess_step`.
        if (branch.result != bytecode::wildcard) return &at;
        branch.result = cell::none;
        return &code_.instructions[code_.switches[at.table].find(bytecode::wildcard)->jump];
      }
      case Kind::call_frame:
        std::copy_n(&word(frame, 2), cell::size_of(header) - 1, registers_);
        ++steps;
        return &code_.instructions[cell::payload_of(header)];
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

Machine::Event Machine::run(std::uint64_t quantum) {
  if (loaded_instructions_ != code_.instructions.size()) load_code();
  pause_at_ = steps + quantum;
  woken_.clear();
  while (Next at = resume()) {
    do {
      at = execute(*at);
    } while (at != nullptr);
  }
  return event_;
}

}  // namespace retort
