// Arithmetic on terms. A small integer's word is twice its value, so the processor's overflow flag tells when
// a result is not small. No result is stored before the last chance of a detour, which needs the operands.

#include <bit>

#include "theories/reactions/compiler/native/scalar_code.hpp"

namespace retort::compiled {

void ScalarCode::require_small(std::span<const Operand> operands) {
  std::vector<Operand> unsure;
  for (const Operand each : operands)
    if (!each.is_constant() || !Term::from_word(each.value).is_small()) unsure.push_back(each);
  if (unsure.empty() || current().is_small) return;
  x86::Gp bits = frame_.in_register(unsure[0], x86::rax);
  if (unsure.size() == 2) {
    frame_.get(x86::rcx, unsure[1]);
    a_.or_(x86::rcx, bits);
    bits = x86::rcx;
  }
  a_.test(bits.r8(), 1);
  a_.jnz(detour());
}

void ScalarCode::emit_integer() {
  const Primitive primitive = current().primitive;
  require_small(current().operands);
  frame_.get(x86::rax, operand(0));
  if (primitive == Primitive::divide || primitive == Primitive::remainder) return emit_division();
  if (primitive == Primitive::multiply) a_.sar(x86::rax, 1);
  const asmjit::InstId id = primitive == Primitive::add        ? x86::Inst::kIdAdd
                            : primitive == Primitive::subtract ? x86::Inst::kIdSub
                                                               : x86::Inst::kIdImul;
  a_.emit(id, x86::rax, frame_.source(operand(1), x86::rcx));
  a_.jo(detour());
  frame_.put(current().result, x86::rax);
}

void ScalarCode::emit_division() {
  const bool wants_quotient = current().primitive == Primitive::divide;
  const Word divisor = operand(1).value;
  if (operand(1).is_constant() && std::has_single_bit(divisor) && static_cast<std::int64_t>(divisor) > 1) {
    if (wants_quotient) a_.sar(x86::rax, std::countr_zero(divisor) - 1);
    a_.emit(x86::Inst::kIdAnd, x86::rax,
            frame_.source(constant(wants_quotient ? ~Word{1} : divisor - 1), x86::rcx));
    return frame_.put(current().result, x86::rax);
  }
  frame_.get(x86::rcx, operand(1));
  a_.test(x86::rcx, x86::rcx);
  a_.jz(detour());
  a_.cqo(x86::rdx, x86::rax);
  a_.idiv(x86::rdx, x86::rax, x86::rcx);
  // The processor rounds towards zero. That is down, unless a remainder differs in sign from the divisor.
  const asmjit::Label rounded = a_.newLabel();
  a_.xor_(x86::rdx, x86::rcx);
  a_.jns(rounded);
  a_.cmp(x86::rdx, x86::rcx);
  a_.je(rounded);
  a_.dec(x86::rax);
  a_.xor_(x86::rdx, x86::rcx);
  a_.add(x86::rdx, x86::rcx);
  a_.xor_(x86::rdx, x86::rcx);
  a_.bind(rounded);
  if (wants_quotient) {
    a_.add(x86::rax, x86::rax);
    a_.jo(detour());
  } else {
    a_.xor_(x86::rdx, x86::rcx);
  }
  frame_.put(current().result, wants_quotient ? x86::rax : x86::rdx);
}

void ScalarCode::emit_unbox() {
  frame_.get(x86::rdx, operand(0));
  a_.lea(x86::rax, x86::ptr(x86::rdx, 1));
  a_.sub(x86::rdx, zero_real);
  a_.test(x86::dl, 3);
  a_.jnz(detour());
  a_.ror(x86::rax, 3);
  a_.mov(x86::rcx, real_bias);
  a_.sub(x86::rax, x86::rcx);
  a_.test(x86::rdx, x86::rdx);
  a_.cmovz(x86::rax, x86::rdx);
  frame_.put(current().result, x86::rax);
}

void ScalarCode::emit_box() {
  const asmjit::Label boxed = a_.newLabel();
  frame_.get(x86::rdx, operand(0));
  a_.mov(x86::eax, zero_real);
  a_.test(x86::rdx, x86::rdx);
  a_.jz(boxed);
  a_.mov(x86::rax, real_bias);
  a_.add(x86::rax, x86::rdx);
  a_.rol(x86::rax, 3);
  a_.sub(x86::rax, 2);
  a_.jz(detour());
  a_.test(x86::al, 3);
  a_.jnz(detour());
  a_.inc(x86::rax);
  a_.bind(boxed);
  frame_.put(current().result, x86::rax);
}

// The processor rounds towards zero, and gives the least integer for what does not fit. Doubling that
// overflows.
void ScalarCode::emit_floor() {
  a_.movq(x86::xmm0, frame_.in_register(operand(0), x86::rax));
  a_.cvttsd2si(x86::rax, x86::xmm0);
  a_.pxor(x86::xmm1, x86::xmm1);
  a_.cvtsi2sd(x86::xmm1, x86::rax);
  a_.ucomisd(x86::xmm0, x86::xmm1);
  a_.sbb(x86::rax, 0);
  a_.add(x86::rax, x86::rax);
  a_.jo(detour());
  frame_.put(current().result, x86::rax);
}

void ScalarCode::emit_to_real() {
  require_small(current().operands);
  frame_.get(x86::rax, operand(0));
  a_.sar(x86::rax, 1);
  a_.pxor(x86::xmm0, x86::xmm0);
  a_.cvtsi2sd(x86::xmm0, x86::rax);
  a_.movq(x86::rax, x86::xmm0);
  frame_.put(current().result, x86::rax);
}

void ScalarCode::get_reals() {
  a_.movq(x86::xmm0, frame_.in_register(operand(0), x86::rax));
  a_.movq(x86::xmm1, frame_.in_register(operand(1), x86::rax));
}

void ScalarCode::emit_real() {
  get_reals();
  switch (current().primitive) {
    case Primitive::add: a_.addsd(x86::xmm0, x86::xmm1); break;
    case Primitive::subtract: a_.subsd(x86::xmm0, x86::xmm1); break;
    case Primitive::multiply: a_.mulsd(x86::xmm0, x86::xmm1); break;
    case Primitive::divide: a_.divsd(x86::xmm0, x86::xmm1); break;
    default: a_.sqrtsd(x86::xmm0, x86::xmm0);
  }
  constexpr int exponent_of_infinity = 0x7FF;
  a_.movq(x86::rax, x86::xmm0);
  a_.lea(x86::rdx, x86::ptr(x86::rax, x86::rax));
  a_.shr(x86::rdx, 53);
  a_.cmp(x86::edx, exponent_of_infinity);
  a_.je(detour());
  frame_.put(current().result, x86::rax);
}

}  // namespace retort::compiled
