#include "theories/reactions/compiler/code/interpreter.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <cstring>

#include <absl/container/inlined_vector.h>

#include "engine/language/program/primitives.hpp"
#include "engine/language/program/small_arithmetic.hpp"
#include "theories/reactions/compiler/code/worker.hpp"

namespace retort::compiled {
namespace {

template <typename T>
bool holds(T a, Test test, T b) {
  switch (test) {
    case Test::equal: return a == b;
    case Test::unequal: return a != b;
    case Test::less: return a < b;
    case Test::at_least: return a >= b;
    case Test::greater: return a > b;
    case Test::at_most: break;
  }
  return a <= b;
}

template <typename T>
Word load_item(Word array, Word index) {
  T item;
  std::memcpy(&item, reinterpret_cast<const void*>(array + index * sizeof item), sizeof item);
  return item;
}

template <typename T>
void store_item(Word array, Word index, Word value) {
  const T item = value;
  std::memcpy(reinterpret_cast<void*>(array + index * sizeof item), &item, sizeof item);
}

Term on_numbers(const Worker& worker, Primitive primitive, Term a, Term b) {
  // Nothing else bounds the time of a loop on huge numbers.
  worker.budget.check();
  const std::array operands{a, b};
  return apply_primitive(worker.program, primitive,
                         std::span(operands).first(primitive == Primitive::square_root ? 1 : 2));
}

double on_reals(const Worker& worker, Primitive primitive, double a, double b) {
  const double result = primitive == Primitive::add        ? a + b
                        : primitive == Primitive::subtract ? a - b
                        : primitive == Primitive::multiply ? a * b
                        : primitive == Primitive::divide   ? a / b
                                                           : std::sqrt(a);
  if (std::isfinite(result)) return result;
  return on_numbers(worker, primitive, worker.program.terms.real(a), worker.program.terms.real(b)).as_real();
}

class Step {
 public:
  Step(Worker& worker, const Instruction& instruction, Word* locals)
      : worker_(worker), instruction_(instruction), locals_(locals) {}

  bool take() {
    switch (instruction_.op) {
      case Op::skip:
      case Op::move: return give(word(0));
      case Op::plus: return give(word(0) + word(1));
      case Op::minus: return give(word(0) - word(1));
      case Op::times: return give(word(0) * word(1));
      case Op::bit_and: return give(word(0) & word(1));
      case Op::bit_or: return give(word(0) | word(1));
      case Op::shift_right: return give(word(0) >> word(1));
      case Op::rotate_right: return give(std::rotr(word(0), static_cast<int>(word(1))));
      case Op::load8: return give(load_item<std::uint8_t>(word(0), word(1)));
      case Op::load32: return give(load_item<std::uint32_t>(word(0), word(1)));
      case Op::load64: return give(load_item<Word>(word(0), word(1)));
      case Op::store8: store_item<std::uint8_t>(word(0), word(1), word(2)); return false;
      case Op::store32: store_item<std::uint32_t>(word(0), word(1), word(2)); return false;
      case Op::store64: store_item<Word>(word(0), word(1), word(2)); return false;
      case Op::jump: return true;
      case Op::branch: return holds(word(0), instruction_.test, word(1));
      case Op::integer: return calculate();
      case Op::compare: return holds(order_of(term(0), term(1)), instruction_.test, 0);
      case Op::unbox: return give_real(term(0).as_real());
      case Op::box: return give(worker_.program.terms.real(real(0)).word());
      case Op::floor: return give(floor_of(real(0)).word());
      case Op::to_real: return give_real(as_float(term(0)));
      case Op::real: return give_real(on_reals(worker_, instruction_.primitive, real(0), real(1)));
      case Op::compare_reals: return holds(real(0), instruction_.test, real(1));
      case Op::service_if: return holds(word(0), instruction_.test, word(1)) && serve();
      case Op::service: return serve();
      case Op::call: return !run(*instruction_.callee, worker_);
      case Op::succeed:
      case Op::fail: break;
    }
    return false;
  }

 private:
  static int order_of(Term a, Term b) {
    const std::strong_ordering order = compare(a, b);
    return std::is_lt(order) ? -1 : static_cast<int>(std::is_gt(order));
  }

  double as_float(Term integer) const {
    if (integer.is_small()) return static_cast<double>(integer.as_small());
    return apply_primitive(worker_.program, Primitive::to_float, {&integer, 1}).as_real();
  }

  Term floor_of(double number) const {
    const Term boxed = worker_.program.terms.real(number);
    return apply_primitive(worker_.program, Primitive::floor, {&boxed, 1});
  }

  Word& at(Operand operand) const { return (operand.is_local() ? locals_ : worker_.globals)[operand.value]; }
  Word word(std::size_t i) const {
    const Operand operand = instruction_.operands[i];
    return operand.is_constant() ? operand.value : at(operand);
  }
  Term term(std::size_t i) const { return Term::from_word(word(i)); }
  double real(std::size_t i) const { return std::bit_cast<double>(word(i)); }

  bool give(Word result) {
    if (instruction_.result.place != Operand::Place::none) at(instruction_.result) = result;
    return false;
  }
  bool give_real(double result) { return give(std::bit_cast<Word>(result)); }

  bool calculate() {
    if (Term result; apply_to_small(instruction_.primitive, term(0), term(1), result))
      return give(result.word());
    return instruction_.is_small ||
           give(on_numbers(worker_, instruction_.primitive, term(0), term(1)).word());
  }

  bool serve() {
    absl::InlinedVector<Word, 8> operands(instruction_.operands.size());
    for (std::size_t i = 0; i < operands.size(); ++i) operands[i] = word(i);
    return give(instruction_.service(worker_, operands));
  }

  Worker& worker_;
  const Instruction& instruction_;
  Word* locals_;
};

}  // namespace

// An exception cannot pass through machine code, so it stays with the worker.
bool perform(Worker& worker, const Instruction& instruction, Word* locals) noexcept {
  try {
    return Step(worker, instruction, locals).take();
  } catch (...) {
    worker.failure = std::current_exception();
    return true;
  }
}

bool run(const Routine& routine, Worker& worker) {
  worker.globals[0] = word_of(&worker);
  if (routine.native != nullptr) return routine.native(worker.globals);
  std::vector<Word> locals(routine.locals);
  for (std::size_t place = 0;;) {
    const Instruction& instruction = routine.code[place];
    if (instruction.op == Op::succeed || instruction.op == Op::fail) return instruction.op == Op::succeed;
    place = perform(worker, instruction, locals.data()) ? routine.places[instruction.target] : place + 1;
  }
}

}  // namespace retort::compiled
