#include "engine/language/program/primitives.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "engine/base/containers/huge_pages.hpp"
#include "engine/base/source/diagnostic.hpp"
#include "engine/base/source/unicode.hpp"
#include "engine/language/program/canonical.hpp"
#include "engine/language/program/printer.hpp"
#include "engine/language/program/small_arithmetic.hpp"
#include "engine/language/terms/integer.hpp"
#include "engine/language/terms/walk.hpp"

namespace retort {
namespace {

constexpr std::size_t longest_string = std::size_t{1} << 28;

Term finite_real(TermStore& terms, double x, Span where) {
  if (!std::isfinite(x)) fail_running(where, "the result is too large for a Float");
  return terms.real(x);
}

double real_arithmetic(Primitive primitive, double a, double b) {
  switch (primitive) {
    case Primitive::add: return a + b;
    case Primitive::subtract: return a - b;
    case Primitive::multiply: return a * b;
    case Primitive::divide: return a / b;
    default: {
      const double rest = std::fmod(a, b);
      return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
    }
  }
}

mpz_class big_arithmetic(Primitive primitive, const mpz_class& a, const mpz_class& b) {
  mpz_class result;
  switch (primitive) {
    case Primitive::add: return a + b;
    case Primitive::subtract: return a - b;
    case Primitive::multiply: return a * b;
    case Primitive::divide: mpz_fdiv_q(result.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t()); break;
    default: mpz_fdiv_r(result.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
  }
  return result;
}

Term arithmetic(TermStore& terms, Primitive primitive, Term a, Term b, Span where) {
  const bool divides = primitive == Primitive::divide || primitive == Primitive::remainder;
  if (divides && (b == Term::small(0) || b == Term::immediate_real(0)))
    fail_running(where, "division by zero");
  if (a.is_real()) return finite_real(terms, real_arithmetic(primitive, a.as_real(), b.as_real()), where);
  const mpz_class result = big_arithmetic(primitive, to_mpz(a), to_mpz(b));
  if (mpz_sizeinbase(result.get_mpz_t(), 2) > largest_integer_bits)
    fail_running(where, fmt::format("an integer grew past the limit of {} bits", largest_integer_bits));
  return from_mpz(terms, result);
}

Term to_float(TermStore& terms, Term integer, Span where) {
  constexpr std::size_t limbs_of_largest_float = 16;
  if (integer.is_small()) return terms.real(static_cast<double>(integer.as_small()));
  // By way of the digits, since GMP's own conversion does not round to the nearest.
  const bool may_fit = integer.node().size <= limbs_of_largest_float;
  return finite_real(terms, may_fit ? std::strtod(to_mpz(integer).get_str().c_str(), nullptr) : HUGE_VAL,
                     where);
}

std::strong_ordering compare_values(const Program& program, Term a, Term b, Span where, Poller poller) {
  if (a != b && !a.is_plain() && !b.is_plain() &&
      !(is_decided(program, a, poller) && is_decided(program, b, poller)))
    fail_running(
        where, fmt::format("cannot compare {} with {}: the axioms give them too many forms. At the top of a "
                           "condition, == searches them all",
                           print(program, a, {}, poller), print(program, b, {}, poller)));
  return compare(a, b);
}

Term characters_of(TermStore& terms, std::string_view text, Poller poller) {
  std::vector<Term> characters;
  for (; !text.empty(); poller.poll()) {
    const std::size_t bytes = first_character(text).bytes;
    characters.push_back(terms.string(text.substr(0, bytes)));
    text.remove_prefix(bytes);
  }
  return terms.list(characters, poller);
}

Term concatenation(TermStore& terms, std::string_view a, std::string_view b, Span where, Budget* budget) {
  constexpr std::size_t longest_copy = 1 << 22;
  const std::size_t size = a.size() + b.size();
  if (size > longest_string)
    fail_running(where, fmt::format("a string grew past the limit of {} MiB", longest_string >> 20));
  if (budget != nullptr) budget->reserve(2 * size);  // It is joined here, and then copied into the store.
  std::string joined;
  joined.reserve(size);
  ask_for_huge_pages(joined.data(), size);
  for (std::string_view side : {a, b}) {
    for (; side.size() > longest_copy; side.remove_prefix(longest_copy)) {
      if (budget != nullptr) budget->check();
      joined += side.substr(0, longest_copy);
    }
    joined += side;
  }
  return terms.string(joined);
}

bool is_absent(Term element, Term multiset, Poller poller) {
  for (; multiset.has_head(builtin::multiset_cons); multiset = multiset[1], poller.poll())
    if (multiset[0] == element) return false;
  return true;
}

Term erased(TermStore& terms, Term element, Term multiset, Poller poller) {
  Chain chain = unchain(builtin::multiset_cons, multiset, poller);
  if (std::erase(chain.items, element) == 0) return multiset;
  return terms.chain(builtin::multiset_cons, chain.items, chain.tail, poller);
}

/// Of a multiset's or set's elements, how many pass the test.
template <typename Test>
Term count_where(Term collection, Poller poller, Test test) {
  std::int64_t count = 0;
  for (; !collection.arguments().empty(); collection = collection[1], poller.poll())
    count += test(collection[0]) ? 1 : 0;
  return Term::small(count);
}

/// The multiset or set from its first element that equals this one, or else its end.
Term find_element(const Program& program, Term element, Term collection, Span where, Poller poller) {
  while (!collection.arguments().empty() &&
         std::is_neq(compare_values(program, element, collection[0], where, poller))) {
    collection = collection[1];
    poller.poll();
  }
  return collection;
}

Term without_one(const Program& program, Term element, Term collection, Span where, Poller poller) {
  const Term found = find_element(program, element, collection, where, poller);
  if (found.arguments().empty()) return collection;
  std::vector<Term> before;
  for (; collection != found; collection = collection[1]) before.push_back(collection[0]);
  return program.terms.chain(found.symbol(), before, found[1], poller);
}

Term real_power(TermStore& terms, double base, double exponent, Span where) {
  if (base == 0 && exponent < 0) fail_running(where, "division by zero: a negative power of zero");
  if (base < 0 && exponent != std::floor(exponent))
    fail_running(where, "a fractional power of a negative number");
  return finite_real(terms, std::pow(base, exponent), where);
}

}  // namespace

Term apply_primitive(const Program& program, Primitive primitive, std::span<const Term> operands, Span where,
                     Budget* budget) {
  TermStore& terms = program.terms;
  const Term a = operands.front();
  const Term b = operands.back();
  if (Term result; apply_to_small(primitive, a, b, result)) return result;
  const Poller poller = budget != nullptr ? Poller(*budget) : Poller();
  const auto order = [&] { return compare_values(program, a, b, where, poller); };
  switch (primitive) {
    case Primitive::add:
    case Primitive::subtract:
    case Primitive::multiply:
    case Primitive::divide:
    case Primitive::remainder: return arithmetic(terms, primitive, a, b, where);
    case Primitive::negate: return a.is_real() ? terms.real(-a.as_real()) : from_mpz(terms, -to_mpz(a));
    case Primitive::equal: return Term::boolean(std::is_eq(order()));
    case Primitive::unequal: return Term::boolean(std::is_neq(order()));
    case Primitive::less: return Term::boolean(std::is_lt(order()));
    case Primitive::less_equal: return Term::boolean(std::is_lteq(order()));
    case Primitive::greater: return Term::boolean(std::is_gt(order()));
    case Primitive::greater_equal: return Term::boolean(std::is_gteq(order()));
    case Primitive::concatenate: return concatenation(terms, a.as_string(), b.as_string(), where, budget);
    case Primitive::to_float: return to_float(terms, a, where);
    case Primitive::floor: return from_mpz(terms, mpz_class(std::floor(a.as_real())));
    case Primitive::square_root:
      if (a.as_real() < 0) fail_running(where, "the square root of a negative number");
      return terms.real(std::sqrt(a.as_real()));
    case Primitive::show: return terms.string(print(program, a, {}, poller));
    case Primitive::characters: return characters_of(terms, a.as_string(), poller);
    case Primitive::elements: return terms.list(unchain(builtin::multiset_cons, a, poller).items, poller);
    case Primitive::members: return terms.list(unchain(builtin::set_cons, a, poller).items, poller);
    case Primitive::absent: return Term::boolean(is_absent(a, b, poller));
    case Primitive::erase: return erased(terms, a, b, poller);
    case Primitive::exponential: return finite_real(terms, std::exp(a.as_real()), where);
    case Primitive::logarithm:
      if (a.as_real() <= 0) fail_running(where, "the logarithm of a number that is not positive");
      return terms.real(std::log(a.as_real()));
    case Primitive::sine: return terms.real(std::sin(a.as_real()));
    case Primitive::cosine: return terms.real(std::cos(a.as_real()));
    case Primitive::power: return real_power(terms, a.as_real(), b.as_real(), where);
    case Primitive::round: return from_mpz(terms, mpz_class(std::round(a.as_real())));
    case Primitive::multiset_size:
    case Primitive::set_size: return count_where(a, poller, [](Term) { return true; });
    case Primitive::multiset_count: return count_where(b, poller, [&](Term element) { return element == a; });
    case Primitive::set_member:
      return Term::boolean(!find_element(program, a, b, where, poller).arguments().empty());
    case Primitive::multiset_remove:
    case Primitive::discard: return without_one(program, a, b, where, poller);
    case Primitive::fails:
    case Primitive::once:
    case Primitive::solutions: break;
  }
  fail_running(where, "'fails', 'once' and 'solutions' need a search, which this engine does not make");
}

}  // namespace retort
