#include "theories/reactions/compiler/native/vector_code.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "theories/reactions/compiler/columns/relation.hpp"

namespace retort::compiled {
namespace {

constexpr int lanes = 4;
constexpr unsigned stack_registers = 13;
constexpr x86::Ymm spare = x86::ymm13;
constexpr x86::Ymm second_spare = x86::ymm14;
constexpr x86::Ymm doubt = x86::ymm15;  // Not zero in a doubtful lane.
constexpr Word sign_bit = Word{1} << 63;

Word bits_of(double number) {
  return std::bit_cast<Word>(number);
}

unsigned registers_for(const Filter& filter) {
  unsigned needed = 1;
  for (unsigned i = 0; i < filter.parts.size(); ++i) {
    const unsigned held = filter.kind == Filter::Kind::choice ? i : std::min(i, 1U);
    needed = std::max(needed, held + registers_for(filter.parts[i]));
  }
  return needed;
}

x86::VCmpImm predicate_for(Test test) {
  constexpr std::array predicates{x86::VCmpImm::kEQ_OQ, x86::VCmpImm::kNEQ_UQ, x86::VCmpImm::kLT_OQ,
                                  x86::VCmpImm::kGE_OQ, x86::VCmpImm::kGT_OQ,  x86::VCmpImm::kLE_OQ};
  return predicates[static_cast<std::size_t>(test)];
}

}  // namespace

bool VectorCode::fits(const Filter& filter) {
  return registers_for(filter) <= stack_registers;
}

void VectorCode::emit(const Instruction& skip) {
  const asmjit::Label top = a_.newLabel();
  const asmjit::Label found = a_.newLabel();
  const asmjit::Label finished = a_.newLabel();
  const asmjit::Label too_few = a_.newLabel();
  frame_.get(x86::rcx, skip.operands[0]);
  frame_.get(x86::rdx, skip.operands[1]);
  a_.sub(x86::rdx, lanes);
  a_.lea(x86::rax, x86::ptr(x86::rcx, lanes));
  a_.cmp(x86::rax, x86::rdx);
  a_.jg(too_few);
  a_.vpxor(doubt, doubt, doubt);
  broadcast_inputs(skip, skip.filter);
  a_.vptest(doubt, doubt);
  a_.jnz(finished);

  a_.bind(top);
  a_.vpxor(doubt, doubt, doubt);
  evaluate(skip, skip.filter, 0);
  a_.vpor(doubt, doubt, x86::ymm0);
  a_.vptest(doubt, doubt);
  a_.jnz(found);
  a_.add(x86::rcx, lanes);
  a_.cmp(x86::rcx, x86::rdx);
  a_.jle(top);
  a_.jmp(finished);

  a_.bind(found);
  a_.vpcmpeqq(doubt, doubt, repeated(0));
  a_.vmovmskpd(x86::eax, doubt);
  a_.not_(x86::eax);
  a_.tzcnt(x86::eax, x86::eax);
  a_.add(x86::rcx, x86::rax);
  a_.bind(finished);
  a_.vzeroupper();
  a_.bind(too_few);
  frame_.put(skip.result, x86::rcx);
}

void VectorCode::broadcast_inputs(const Instruction& skip, const Filter& filter) {
  for (const Filter& part : filter.parts) broadcast_inputs(skip, part);
  if (!filter.parts.empty() || filter.is_column) return;
  a_.vmovq(x86::xmm0, frame_.in_register(skip.operands[filter.input], x86::rax));
  a_.vpbroadcastq(x86::ymm0, x86::xmm0);
  decode(filter.kind, x86::ymm0);
  a_.vmovupd(frame_.vector_slot(filter.input), x86::ymm0);
}

// The registers are a stack, and the result is left in the one at `depth`.
void VectorCode::evaluate(const Instruction& skip, const Filter& filter, unsigned depth) {
  const x86::Ymm result = x86::ymm(depth);
  if (filter.kind == Filter::Kind::alive) {
    a_.vpmovzxbq(result, x86::dword_ptr(frame_.in_register(skip.operands[filter.input], x86::rax), x86::rcx));
    a_.vpcmpeqq(result, result, repeated(state::removed));
    a_.vpxor(result, result, repeated(~Word{0}));
  } else if (filter.is_column) {
    a_.vmovupd(result, x86::ptr(frame_.in_register(skip.operands[filter.input], x86::rax), x86::rcx, 3));
    decode(filter.kind, result);
  } else if (filter.parts.empty()) {
    a_.vmovupd(result, frame_.vector_slot(filter.input));
  } else if (filter.kind == Filter::Kind::choice) {
    for (unsigned i = 0; i < 3; ++i) evaluate(skip, filter.parts[i], depth + i);
    a_.vblendvpd(result, x86::ymm(depth + 2), x86::ymm(depth + 1), result);
  } else {
    evaluate(skip, filter.parts[0], depth);
    if (filter.parts.size() == 1) combine(filter, result, result);
    for (const Filter& part : std::span(filter.parts).subspan(1)) {
      evaluate(skip, part, depth + 1);
      combine(filter, result, x86::ymm(depth + 1));
    }
  }
}

void VectorCode::combine(const Filter& filter, const x86::Ymm& into, const x86::Ymm& other) {
  switch (filter.kind) {
    case Filter::Kind::comparison: a_.vcmppd(into, into, other, predicate_for(filter.test)); break;
    case Filter::Kind::same: a_.vpcmpeqq(into, into, other); break;
    case Filter::Kind::both: a_.vandpd(into, into, other); break;
    case Filter::Kind::either: a_.vorpd(into, into, other); break;
    case Filter::Kind::negation: a_.vxorpd(into, into, repeated(~Word{0})); break;
    default: calculate(filter, into, other);
  }
}

void VectorCode::calculate(const Filter& filter, const x86::Ymm& into, const x86::Ymm& other) {
  const bool on_integers = filter.kind == Filter::Kind::on_integers;
  constexpr x86::RoundImm down = x86::RoundImm::kDown | x86::RoundImm::kSuppress;
  switch (filter.primitive) {
    case Primitive::add: a_.vaddpd(into, into, other); break;
    case Primitive::subtract: a_.vsubpd(into, into, other); break;
    case Primitive::multiply: a_.vmulpd(into, into, other); break;
    case Primitive::negate: a_.vxorpd(into, into, repeated(sign_bit)); break;
    case Primitive::divide:
      a_.vdivpd(into, into, other);
      if (on_integers) a_.vroundpd(into, into, down);
      break;
    case Primitive::remainder:
      a_.vdivpd(spare, into, other);
      a_.vroundpd(spare, spare, down);
      a_.vmulpd(spare, spare, other);
      a_.vsubpd(into, into, spare);
      break;
    default: a_.vsqrtpd(into, into);
  }
  const double limit = on_integers ? 0x1p50 : std::numeric_limits<double>::infinity();
  a_.vandpd(spare, into, repeated(~sign_bit));
  a_.vcmppd(spare, spare, repeated(bits_of(limit)), x86::VCmpImm::kNLT_UQ);
  a_.vorpd(doubt, doubt, spare);
}

void VectorCode::decode(Filter::Kind kind, const x86::Ymm& words) {
  if (kind == Filter::Kind::integers) {
    // The last bit of this number is worth a half, so adding a word to its bits adds the integer to its
    // value. The word was a small integer in range if the exponent stays and that bit is clear.
    const Word middle = bits_of(0x1.8p51);
    a_.vpaddq(words, words, repeated(middle));
    a_.vpxor(spare, words, repeated(middle));
    a_.vpand(spare, spare, repeated(0xFFF0'0000'0000'0001));
    a_.vpor(doubt, doubt, spare);
    a_.vsubpd(words, words, repeated(middle));
  } else if (kind == Filter::Kind::reals) {
    a_.vpcmpeqq(second_spare, words, repeated(zero_real));
    a_.vpxor(spare, words, repeated(1));
    a_.vpsllq(spare, spare, 62);
    a_.vpor(doubt, doubt, spare);
    a_.vpaddq(words, words, repeated(1));
    a_.vpsllq(spare, words, 61);
    a_.vpsrlq(words, words, 3);
    a_.vpor(words, words, spare);
    a_.vpsubq(words, words, repeated(real_bias));
    a_.vpandn(words, second_spare, words);
  }
}

x86::Mem VectorCode::repeated(Word word) {
  if (!constants_.contains(word)) constants_.emplace(word, a_.newLabel());
  return x86::ptr(constants_[word]);
}

void VectorCode::emit_constants() {
  a_.align(asmjit::AlignMode::kData, lanes * sizeof(Word));
  for (const auto& [word, label] : constants_) {
    a_.bind(label);
    a_.embedUInt64(word, lanes);
  }
}

}  // namespace retort::compiled
