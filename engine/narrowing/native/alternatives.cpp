// Native code that picks among rules: the cases of a `select`, guesses, and the alternatives of a `choose`.

#include "engine/narrowing/native/generator.hpp"

namespace retort::native {

void Generator::case_of(const Instruction& at, const std::function<Label(const bytecode::Case&)>& label_of,
                        Label open, Label none) {
  Targets by_word;
  Targets by_symbol;
  std::optional<Label> algebraic;
  for (const bytecode::Case& one : at.cases->cases) {
    if (one.key == bytecode::wildcard) {
      algebraic = label_of(one);
    } else if (one.arity == 0) {
      by_word.emplace_back(one.key.word(), label_of(one));
    } else {
      by_symbol.emplace_back(one.key.symbol().bits(), label_of(one));
    }
  }
  const bool has_constructed = algebraic || !by_symbol.empty();
  const Label ground = as_->newLabel();
  const Label has_symbol = as_->newLabel();
  if (!has_constructed && by_word.size() <= 2) {
    as_->mov(rax, slot(at.a));
    jump_by(rax, by_word);
  }

  static_assert(static_cast<int>(Kind::collection) == 1);
  fetch(first, at.a, ground);
  as_->test(ecx, 0xE << cell::kind_shift);
  as_->jnz(open);
  as_->shr(rcx, 32);
  as_->lea(rdi, word(first.place, 1));
  as_->bind(has_symbol);
  jump_by(rcx, by_symbol);
  if (algebraic) {
    as_->and_(ecx, 3);
    as_->cmp(ecx, static_cast<int>(Symbol::Kind::algebraic));
    as_->je(*algebraic);
  }
  as_->jmp(none);

  as_->bind(ground);
  jump_by(rax, by_word);
  if (has_constructed) {
    const Label no_node = as_->newLabel();
    jump_unless_node(rax, no_node);
    as_->cmp(byte_ptr(rax, node_field(offsetof(Term::Node, kind))),
             static_cast<int>(Term::Node::Kind::application));
    as_->jne(none);
    as_->mov(ecx, dword_ptr(rax, node_field(offsetof(Term::Node, symbol))));
    as_->lea(rdi, ptr(rax, node_field(sizeof(Term::Node))));
    as_->jmp(has_symbol);
    as_->bind(no_node);
  }
  if (algebraic) {
    compare_with_algebraic_constant(rax);
    as_->je(*algebraic);
  }
  as_->jmp(none);
}

void Generator::jump_unless_node(Gpq value, Label other) {
  as_->lea(r11d, ptr(value, node_field(0)));
  as_->test(r11b, 7);
  as_->jnz(other);
}

void Generator::compare_with_algebraic_constant(Gpq value) {
  as_->mov(r11d, value.r32());
  as_->and_(r11d, 0x7F);
  as_->cmp(r11d, Term::constant({0, Symbol::Kind::algebraic}).word());
}

void Generator::take_arguments(const Instruction& at, const bytecode::Case& found) {
  for (int i = 0; i < static_cast<int>(found.arity); ++i) copy(slot(at.target + i), qword_ptr(rdi, 8 * i));
}

// Only this instruction leads to a case, so the code that takes the arguments stands just before the case's
// own.
void Generator::select(const Instruction& at) {
  const auto label_of = [&](const bytecode::Case& one) {
    if (one.arity == 0) return entries_[one.jump];
    const Label label = as_->newLabel();
    prologues_[one.jump] = [=, this, &at, &one] {
      as_->bind(label);
      take_arguments(at, one);
    };
    return label;
  };
  case_of(at, label_of, aside([this, &at] { guess(at); }), backtrack_);
}

// `first` is unbound or suspended.
void Generator::guess(const Instruction& at) {
  const Label slowly = interpret(at);
  const Label is_no_call = as_->newLabel();
  static_assert(static_cast<int>(Kind::call) == 4);
  as_->test(ecx, 0xC << cell::kind_shift);
  as_->jz(is_no_call);
  retry_after(at);
  as_->bind(is_no_call);
  if (at.cases->cases.size() > tuning::most_native_guesses) {
    as_->jmp(slowly);
    return;
  }

  const auto require_plain_variable = [=, this](Label otherwise) {
    compare_with(first.header, cell::header(Kind::free, 0).word());
    as_->jne(otherwise);
    require_room(branch_.trail_, otherwise);
    require_room(branch_.choices_, otherwise);
  };
  require_plain_variable(slowly);
  for (const Slot other : at.cases->also_demanded) {
    const Label evaluated = as_->newLabel();
    fetch(second, other, evaluated);
    as_->test(second.header.r32(), 0xC << cell::kind_shift);
    as_->jnz(slowly);
    as_->bind(evaluated);
  }
  take_case(at, 0);
  if (at.cases->cases.size() == 1) return;

  const Label unable = aside([this] {
    as_->mov(eax, cell::none.word());
    as_->jmp(exit_with_value_);
  });
  add_frame_code(at.address, Kind::guess_frame, aside([=, this, &at] {
                   Targets cases;
                   for (std::size_t which = 1; which < at.cases->cases.size(); ++which)
                     cases.emplace_back(cell::number(which).word(),
                                        aside([=, this, &at] { take_case(at, which); }));
                   restore(at);
                   as_->mov(r8, word(rsi, 1));
                   as_->mov(rdi, word(rsi, 2 + at.saved.size()));
                   fetch(first, at.a, unable);
                   require_plain_variable(unable);
                   as_->mov(continuation, r8);
                   jump_by(rdi, cases);
                   as_->ud2();
                 }));
}

// The variable is `first`.
void Generator::take_case(const Instruction& at, std::size_t which) {
  const auto [key, arity, jump] = at.cases->cases[which];
  if (which + 1 < at.cases->cases.size()) {
    const std::size_t size = write_frame(Kind::guess_frame, at, 1);
    store(word(top, size), cell::number(which + 1));
    push_choice(size);
  }
  if (key != bytecode::wildcard) {
    for (std::uint32_t i = 0; i < arity; ++i) {
      store(word(top, 0), cell::header(Kind::free, 0));
      finish_cell(rdi, 0);
      as_->mov(slot(at.target + static_cast<Slot>(i)), rdi);
      as_->mov(word(top, arity), rdi);  // Its place in the constructor, which follows the variables.
    }
    if (arity == 0) {
      as_->mov(rdi, key.word());
    } else {
      store(word(top, 0), cell::header(Kind::constructor, arity, key.symbol().bits()));
      finish_cell(rdi, arity);
    }
    touch(first.word);
    write(first, rdi);
  }
  as_->jmp(entries_[jump]);
}

// Each alternative has a subroutine that makes it the choice if it is viable, and otherwise passes on to the
// next one's. Backtracking restores the state in which it was found viable, so it is not tested again then.
void Generator::choose(const Instruction& at) {
  const Label viable = as_->newLabel();
  test_viable(at, entries_[at.jump]);
  as_->bind(viable);
  if (at.jump != 0) {
    require_room(branch_.choices_, interpret(at));
    as_->call(offers_[at.jump]);
  }
  asides_.emplace_back([this, &at] {
    const Label none = as_->newLabel();
    as_->bind(offers_[at.address]);
    test_viable(at, at.jump != 0 ? offers_[at.jump] : none);
    push_choice(write_frame(Kind::retry_frame, at));
    as_->bind(none);
    as_->ret();
  });
  add_frame_code(at.address, Kind::retry_frame, aside([=, this, &at] {
                   as_->mov(continuation, word(rsi, 1));
                   restore(at);
                   as_->jmp(viable);
                 }));
}

void Generator::test_viable(const Instruction& alternative, Label not_viable) {
  if (!model_.uses(MachineShortCut::rule_tests)) return;
  if (const Instruction& next = (&alternative)[1]; next.op == Op::select) {
    const Label fits = as_->newLabel();
    case_of(next, [&](const bytecode::Case&) { return fits; }, fits, not_viable);
    as_->bind(fits);
  }
  const Label viable = as_->newLabel();
  const auto is_plain = [](Term side) { return side.is_value() ? side.is_plain() : !side.is_variable(); };
  for (const auto& [left, right] : model_.code_.tests[alternative.table]) {
    peek(left, 0, viable);
    as_->mov(rdi, rax);
    peek(right, 1, viable);
    as_->cmp(rdi, rax);
    if (is_plain(left) || is_plain(right)) {
      as_->jne(not_viable);
      continue;
    }
    const Label passed = as_->newLabel();
    as_->je(passed);
    jump_if_plain(rdi, not_viable);
    jump_if_plain(rax, not_viable);
    as_->bind(passed);
  }
  as_->bind(viable);
}

void Generator::jump_if_plain(Gpq value, Label plain) {
  const Label no_node = as_->newLabel();
  const Label done = as_->newLabel();
  jump_unless_node(value, no_node);
  as_->test(byte_ptr(value, node_field(offsetof(Term::Node, traits))), Term::Node::has_algebraic);
  as_->jz(plain);
  as_->jmp(done);
  as_->bind(no_node);
  compare_with_algebraic_constant(value);
  as_->jne(plain);
  as_->bind(done);
}

// Into `rax`. Left operands wait in a register for each depth. What is nested deeper counts as unknown, which
// can only leave a choice that the interpreter would have spared.
void Generator::peek(Term expression, std::size_t depth, Label unknown) {
  constexpr std::array waiting{rdi, r8, r9, r10};
  if (expression.is_value()) {
    as_->mov(rax, expression.word());
    return;
  }
  const Label done = as_->newLabel();
  const Symbol operation = expression.is_variable() ? Symbol() : expression.symbol();
  if (expression.is_variable()) {
    fetch(first, static_cast<Slot>(expression.variable_index()), done);
    as_->jmp(unknown);
  } else if (operation == builtin::negation) {
    peek(expression[0], depth, unknown);
    as_->xor_(eax, Term::boolean(false).word() ^ Term::boolean(true).word());
  } else if (operation == builtin::conjunction || operation == builtin::disjunction) {
    peek(expression[0], depth, unknown);
    compare_with(rax, Term::boolean(operation == builtin::disjunction).word());
    as_->je(done);
    peek(expression[1], depth, unknown);
  } else if (operation.is_primitive() && depth < waiting.size()) {
    peek(expression[0], depth, unknown);
    as_->mov(waiting[depth], rax);
    if (expression.arguments().size() == 2) peek(expression[1], depth + 1, unknown);
    as_->mov(rcx, rax);
    as_->or_(rax, waiting[depth]);
    as_->test(x86::al, 1);
    as_->jnz(unknown);
    as_->mov(rax, waiting[depth]);
    apply_to_small(builtin::primitive_of(operation), unknown);
  } else {
    as_->jmp(unknown);
  }
  as_->bind(done);
}

}  // namespace retort::native
