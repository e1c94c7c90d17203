// The small pieces that instructions and frames are made of: tags, cells, the trail and arithmetic.

#include "engine/narrowing/native/generator.hpp"

namespace retort::native {

Mem Generator::field(const void* member) const {
  return qword_ptr(
      machine, static_cast<int>(static_cast<const char*>(member) - reinterpret_cast<const char*>(&model_)));
}

std::optional<Term> Generator::constant_in(Slot which) const {
  return which < 0 ? std::optional(model_.code_.constants[-1 - which]) : std::nullopt;
}

Label Generator::aside(std::function<void()> emit) {
  const Label label = as_->newLabel();
  asides_.emplace_back([this, label, body = std::move(emit)] {
    as_->bind(label);
    body();
  });
  return label;
}

void Generator::store(const Mem& to, Term term) {
  if (const auto number = static_cast<std::int64_t>(term.word()); std::in_range<std::int32_t>(number)) {
    as_->mov(to, number);
  } else {
    as_->mov(r11, number);
    as_->mov(to, r11);
  }
}

void Generator::copy(const Mem& to, const Mem& from) {
  as_->mov(r11, from);
  as_->mov(to, r11);
}

void Generator::compare_with(Gpq value, std::int64_t number) {
  if (std::in_range<std::int32_t>(number)) {
    as_->cmp(value, number);
  } else {
    as_->mov(r11, number);
    as_->cmp(value, r11);
  }
}

void Generator::jump_by(Gpq value, Targets targets) {
  constexpr std::size_t longest_row = 6;
  if (targets.size() <= longest_row) {
    for (const auto& [number, label] : targets) {
      compare_with(value, number);
      as_->je(label);
    }
    return;
  }
  std::ranges::sort(targets, {}, &Targets::value_type::first);
  const auto middle = targets.begin() + std::ssize(targets) / 2;
  const Label upper = as_->newLabel();
  const Label done = as_->newLabel();
  compare_with(value, middle->first);
  as_->jge(upper);
  jump_by(value, {targets.begin(), middle});
  as_->jmp(done);
  as_->bind(upper);
  jump_by(value, {middle, targets.end()});
  as_->bind(done);
}

void Generator::jump_unless_cell(Gpq value, Label other) {
  as_->lea(r11d, ptr(value, -static_cast<int>(cell::at(0).word())));
  as_->test(r11b, 0x1F);
  as_->jnz(other);
}

void Generator::jump_unless_kind(Gpq header, Kind kind, Label other) {
  as_->lea(r11d, ptr(header, -(static_cast<int>(kind) << cell::kind_shift)));
  as_->test(r11d, 0xF << cell::kind_shift);
  as_->jnz(other);
}

void Generator::resolve(const Value& value, Label ground) {
  const Label again = as_->newLabel();
  as_->bind(again);
  jump_unless_cell(value.word, ground);
  as_->mov(value.place, value.word);
  as_->shr(value.place, 2);
  as_->mov(value.header, word(value.place, 0));
  as_->lea(r11d, ptr(value.header, 1));
  as_->test(r11b, 0x1F);
  as_->jnz(aside([=, this] {
    as_->mov(value.word, value.header);
    jump_unless_cell(value.word, ground);
    as_->jmp(again);
  }));
}

void Generator::fetch(const Value& value, Slot from, Label ground) {
  as_->mov(value.word, slot(from));
  if (from < 0) {
    as_->jmp(ground);
  } else {
    resolve(value, ground);
  }
}

void Generator::finish_cell(Gpq word_register, std::size_t size) {
  as_->lea(word_register, ptr(cell::at(0).word() & 3, top, 2));
  as_->add(top, 8 * (size + 1));
}

void Generator::build(Kind kind, std::uint32_t payload, const Instruction& at) {
  store(word(top, 0), cell::header(kind, at.operands.size(), payload));
  for (std::size_t i = 0; i < at.operands.size(); ++i) copy(word(top, i + 1), slot(at.operands[i]));
  finish_cell(r11, at.operands.size());
  as_->mov(slot(at.target), r11);
}

std::size_t Generator::write_frame(Kind kind, const Instruction& at, std::size_t extra) {
  const std::size_t size = 1 + at.saved.size() + extra;
  store(word(top, 0), cell::header(kind, size, at.address));
  as_->mov(word(top, 1), continuation);
  for (std::size_t i = 0; i < at.saved.size(); ++i) copy(word(top, i + 2), slot(at.saved[i]));
  return size;
}

// The frame's place is in `rsi`.
void Generator::restore(const Instruction& at) {
  for (std::size_t i = 0; i < at.saved.size(); ++i) copy(slot(at.saved[i]), word(rsi, i + 2));
}

void Generator::unpack(Gpq place, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) copy(slot(static_cast<Slot>(i)), word(place, i + 1));
}

void Generator::require_steps_and_heap(Label otherwise) {
  as_->test(steps_left, steps_left);
  as_->jle(otherwise);
  as_->cmp(top, field_of(model_.native_limit_));
  as_->jg(otherwise);
}

void Generator::write(const Value& target, Gpq new_word) {
  static_assert(sizeof(Branch::Change) == 16);
  const auto [items, size, capacity] = branch_.trail_.fields();
  const Label done = as_->newLabel();
  as_->mov(r11, target.word);
  as_->shr(r11, 5);
  as_->cmp(r11, field_of(branch_.protected_top_));
  as_->jae(done);
  as_->mov(r10, field(size));
  as_->inc(field(size));
  as_->shl(r10, 4);
  as_->add(r10, field(items));
  as_->mov(qword_ptr(r10, offsetof(Branch::Change, offset)), r11);
  as_->mov(qword_ptr(r10, offsetof(Branch::Change, before)), target.header);
  as_->bind(done);
  as_->mov(word(target.place, 0), new_word);
}

void Generator::age(Gpq target) {
  const Label done = as_->newLabel();
  as_->mov(rdx, target);
  as_->shr(rdx, 5);
  as_->cmp(rdx, field_of(branch_.registers.region));
  as_->jb(aside([=, this] {
    as_->call(inherited_age_);
    as_->jmp(done);
  }));
  as_->bind(done);
}

void Generator::touch(Gpq target) {
  const Mem touched = field_of(branch_.registers.touched);
  age(target);
  as_->cmp(rdx, touched);
  as_->cmova(rdx, touched);
  as_->mov(touched, rdx);
}

void Generator::apply_to_small(Primitive primitive, Label otherwise) {
  switch (primitive) {
    case Primitive::add: as_->add(rax, rcx); break;
    case Primitive::subtract: as_->sub(rax, rcx); break;
    case Primitive::negate: as_->neg(rax); break;
    case Primitive::multiply:
      as_->sar(rcx, 1);
      as_->imul(rax, rcx);
      break;
    case Primitive::divide:
    case Primitive::remainder: {
      // The processor rounds towards zero, which differs where a remainder and the divisor differ in sign.
      const Label rounded = as_->newLabel();
      as_->test(rcx, rcx);
      as_->jz(otherwise);
      as_->cqo();
      as_->idiv(rcx);
      as_->test(rdx, rdx);
      as_->jz(rounded);
      as_->mov(r11, rdx);
      as_->xor_(r11, rcx);
      as_->jns(rounded);
      as_->dec(rax);
      as_->add(rdx, rcx);
      as_->bind(rounded);
      if (primitive == Primitive::remainder) {
        as_->mov(rax, rdx);
        return;
      }
      as_->add(rax, rax);
      break;
    }
    default:
      if (primitive > Primitive::greater_equal) {
        as_->jmp(otherwise);
        return;
      }
      as_->cmp(rax, rcx);
      as_->mov(eax, Term::boolean(false).word());
      as_->mov(ecx, Term::boolean(true).word());
      as_->cmov(condition_of(primitive), eax, ecx);
      return;
  }
  as_->jo(otherwise);
}

CondCode Generator::condition_of(Primitive comparison) {
  switch (comparison) {
    case Primitive::equal: return CondCode::kE;
    case Primitive::unequal: return CondCode::kNE;
    case Primitive::less: return CondCode::kL;
    case Primitive::less_equal: return CondCode::kLE;
    case Primitive::greater: return CondCode::kG;
    default: assert(comparison == Primitive::greater_equal); return CondCode::kGE;
  }
}

}  // namespace retort::native
