#include "theories/reactions/formulas/algebra.hpp"

#include <absl/container/inlined_vector.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/program/primitives.hpp"
#include "engine/language/program/small_arithmetic.hpp"

namespace retort::formulas {
namespace {

constexpr Term zero = Term::small(0);
constexpr Term one = Term::small(1);

bool is_condition(Term operand) {
  const std::optional<Op> op = op_of(operand);
  return op ? *op < Op::choice : operand == yes || operand == no;
}

/// Numbers come before objects, which are in the order of their constructors.
std::strong_ordering order_of(Term a, Term b) {
  if (a.is_integer() && b.is_integer()) return compare_integers(a, b);
  if (is_number(a) && is_number(b)) return cmp(to_mpq(a), to_mpq(b)) <=> 0;
  return is_number(a) != is_number(b) ? is_number(b) <=> is_number(a) : retort::compare(a, b);
}

Primitive primitive_for(Op op) {
  switch (op) {
    case Op::add: return Primitive::add;
    case Op::subtract: return Primitive::subtract;
    case Op::multiply: return Primitive::multiply;
    case Op::divide: return Primitive::divide;
    default: return Primitive::remainder;
  }
}

mpz_class rounded_down(const mpq_class& x) {
  mpz_class result;
  mpz_fdiv_q(result.get_mpz_t(), x.get_num_mpz_t(), x.get_den_mpz_t());
  return result;
}

}  // namespace

Term Algebra::connect(Op op, std::span<const Term> conditions) const {
  const Term neutral = Term::boolean(op == Op::conjunction);
  absl::InlinedVector<Term, 4> open;
  for (const Term condition : conditions) {
    if (condition == neutral || (!open.empty() && open.back() == condition)) continue;
    if (!is_open(condition)) return condition;
    if (is(op, condition)) {
      open.insert(open.end(), condition.arguments().begin(), condition.arguments().end());
    } else {
      open.push_back(condition);
    }
  }
  return open.empty() ? neutral : open.size() == 1 ? open.front() : make(op, open);
}

Term Algebra::negate(Term condition) const {
  if (!is_open(condition)) return Term::boolean(condition == no);
  return is(Op::negation, condition) ? condition[0] : make(Op::negation, {condition});
}

Term Algebra::choose(Term condition, Term then, Term otherwise) const {
  if (condition == yes || then == otherwise) return then;
  if (condition == no) return otherwise;
  if (!is_condition(then)) return make(Op::choice, {condition, then, otherwise});
  return either(both(condition, then), both(negate(condition), otherwise));
}

Term Algebra::compare(Op op, Term a, Term b) const {
  if (a == undefined || b == undefined) return no;
  switch (op) {
    case Op::unequal: return negate(compare(Op::equal, a, b));
    case Op::greater: return compare(Op::less, b, a);
    case Op::greater_equal: return compare(Op::less_equal, b, a);
    default: break;
  }
  if (is_open(a) || is_open(b)) return compare_open(op, a, b);
  if (op == Op::equal) return Term::boolean(whole(a) == whole(b));
  return Term::boolean(op == Op::less ? std::is_lt(order_of(a, b)) : std::is_lteq(order_of(a, b)));
}

Term Algebra::compare_open(Op op, Term a, Term b) const {
  // A choice may be between objects. Any other open operand is a number.
  if (is(Op::choice, a) && !is_open(b)) return choose(a[0], compare(op, a[1], b), compare(op, a[2], b));
  if (is(Op::choice, b) && !is_open(a)) return choose(b[0], compare(op, a, b[1]), compare(op, a, b[2]));
  const auto is_object = [](Term side) { return !is_open(side) && !formulas::is_number(side); };
  if (op == Op::equal && (is_object(a) || is_object(b))) return no;
  if (op == Op::equal && is(Op::count, a) && b == zero) return negate(at_least(a, one));
  if (op == Op::equal && is(Op::count, b) && a == zero) return negate(at_least(b, one));
  if (op != Op::equal && a.is_integer() && is(Op::count, b))
    return at_least(b, op == Op::less ? calculate(Op::add, a, one) : a);
  if (op != Op::equal && is(Op::count, a) && b.is_integer())
    return negate(at_least(a, op == Op::less ? b : calculate(Op::add, b, one)));
  return make(op, {a, b});
}

Term Algebra::at_least(Term count, Term least) const {
  if (std::is_lteq(compare_integers(least, zero))) return yes;
  return least == one ? make(Op::holds, {count[0]}) : make(Op::less_equal, {least, count});
}

// The recursion is as deep as a formula that a reader has accepted, or a `sum`.
Term Algebra::is_number(Term operand) const {
  if (!is_open(operand)) return Term::boolean(formulas::is_number(operand));
  if (is(Op::count, operand)) return yes;
  if (is(Op::value, operand)) return operand.arguments().back() == yes ? yes : make(Op::is_number, {operand});
  if (is(Op::choice, operand)) return choose(operand[0], is_number(operand[1]), is_number(operand[2]));
  Term defined = yes;
  for (const Term part : operand.arguments()) defined = both(defined, is_number(part));
  return is(Op::quotient, operand) ? both(defined, compare(Op::unequal, operand[1], zero)) : defined;
}

Term Algebra::calculate(Op op, Term a, Term b) const {
  const bool is_plain = op <= Op::remainder;
  if (Term result;
      is_plain && a.is_small() && b.is_small() && apply_to_small(primitive_for(op), a, b, result))
    return result;
  const auto may_be_number = [](Term side) { return is_open(side) || formulas::is_number(side); };
  if (!may_be_number(a) || !may_be_number(b)) return undefined;
  if (op == Op::quotient && whole(b) == zero) return undefined;
  if ((op == Op::divide || op == Op::remainder) && whole(b) == zero) fail_running({}, "division by zero");
  if (!is_open(a) && !is_open(b)) return calculate_exactly(op, a, b);
  if ((op == Op::add && a == zero) || (op == Op::multiply && a == one)) return b;
  if (op == Op::multiply ? b == one : op <= Op::subtract && b == zero) return a;
  return make(op, {a, b});
}

Term Algebra::calculate_exactly(Op op, Term a, Term b) const {
  if (op == Op::minimum) return std::is_lteq(order_of(a, b)) ? a : b;
  if (op == Op::maximum) return std::is_gteq(order_of(a, b)) ? a : b;
  if (op != Op::quotient && a.is_integer() && b.is_integer())
    return apply_primitive(*background_.program, primitive_for(op), std::array{a, b});
  const mpq_class x = to_mpq(a);
  const mpq_class y = to_mpq(b);
  switch (op) {
    case Op::add: return fraction(x + y);
    case Op::subtract: return fraction(x - y);
    case Op::multiply: return fraction(x * y);
    case Op::remainder: return fraction(x - y * rounded_down(x / y));
    default: return fraction(x / y);
  }
}

Term Algebra::absolute(Term a) const {
  if (is_open(a)) return make(Op::absolute, {a});
  return compare(Op::less_equal, zero, a) == yes && formulas::is_number(a) ? a
                                                                           : calculate(Op::subtract, zero, a);
}

Term Algebra::sum(std::span<const Term> numbers) const {
  if (numbers.size() <= 1) return numbers.empty() ? zero : numbers.front();
  const std::size_t half = numbers.size() / 2;
  return calculate(Op::add, sum(numbers.first(half)), sum(numbers.subspan(half)));
}

Term Algebra::number(const mpq_class& x) const {
  return x.get_den() == 1 ? from_mpz(terms_, x.get_num()) : fraction(x);
}

Term Algebra::fraction(const mpq_class& x) const {
  const auto bits = [](const mpz_class& n) { return mpz_sizeinbase(n.get_mpz_t(), 2); };
  if (std::max(bits(x.get_num()), bits(x.get_den())) > largest_integer_bits)
    fail_running({}, "a fraction has grown too large");
  return terms_.make(background_.fraction, {from_mpz(terms_, x.get_num()), from_mpz(terms_, x.get_den())});
}

Term Algebra::element(Symbol constructor, std::span<Term> arguments) const {
  const std::vector<bool>& takes_integers = background_.takes_integers[constructor.index()];
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    arguments[i] = whole(arguments[i]);
    if (arguments[i].is_integer() && !takes_integers[i] && background_.number)
      arguments[i] = terms_.make(*background_.number, {arguments[i]});
  }
  return terms_.make(constructor, arguments);
}

Term Algebra::with_argument(Term element, std::size_t position, Term argument) const {
  absl::InlinedVector<Term, 4> arguments(element.arguments().begin(), element.arguments().end());
  arguments[position] = argument;
  return this->element(element.symbol(), arguments);
}

}  // namespace retort::formulas
