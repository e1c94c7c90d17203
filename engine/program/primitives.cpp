#include "engine/program/primitives.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "engine/program/canonical.hpp"
#include "engine/program/printer.hpp"
#include "engine/program/small_arithmetic.hpp"
#include "engine/source/diagnostic.hpp"
#include "engine/source/unicode.hpp"
#include "engine/terms/integer.hpp"
#include "engine/terms/walk.hpp"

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

std::strong_ordering compare_values(const Program& program, Term a, Term b, Span where) {
  if (a != b && !a.is_plain() && !b.is_plain() && !(is_decided(program, a) && is_decided(program, b)))
    fail_running(
        where, fmt::format("cannot compare {} with {}: the axioms give them too many forms. At the top of a "
                           "condition, == searches them all",
                           print(program, a), print(program, b)));
  return compare(a, b);
}

Term characters_of(TermStore& terms, std::string_view text) {
  std::vector<Term> characters;
  while (!text.empty()) {
    const std::size_t bytes = first_character(text).bytes;
    characters.push_back(terms.string(text.substr(0, bytes)));
    text.remove_prefix(bytes);
  }
  return terms.list(characters);
}

Term concatenation(TermStore& terms, std::string_view a, std::string_view b, Span where) {
  if (a.size() + b.size() > longest_string)
    fail_running(where, fmt::format("a string grew past the limit of {} bytes", longest_string));
  return terms.string(std::string(a).append(b));
}

bool is_absent(Term element, Term multiset) {
  for (; multiset.has_head(builtin::multiset_cons); multiset = multiset[1])
    if (multiset[0] == element) return false;
  return true;
}

Term erased(TermStore& terms, Term element, Term multiset) {
  Chain chain = unchain(builtin::multiset_cons, multiset);
  if (std::erase(chain.items, element) == 0) return multiset;
  return terms.chain(builtin::multiset_cons, chain.items, chain.tail);
}

}  // namespace

Term apply_primitive(const Program& program, Primitive primitive, std::span<const Term> operands,
                     Span where) {
  TermStore& terms = program.terms;
  const Term a = operands.front();
  const Term b = operands.back();
  if (Term result; apply_to_small(primitive, a, b, result)) return result;
  switch (primitive) {
    case Primitive::add:
    case Primitive::subtract:
    case Primitive::multiply:
    case Primitive::divide:
    case Primitive::remainder: return arithmetic(terms, primitive, a, b, where);
    case Primitive::negate: return a.is_real() ? terms.real(-a.as_real()) : from_mpz(terms, -to_mpz(a));
    case Primitive::equal: return Term::boolean(std::is_eq(compare_values(program, a, b, where)));
    case Primitive::unequal: return Term::boolean(std::is_neq(compare_values(program, a, b, where)));
    case Primitive::less: return Term::boolean(std::is_lt(compare_values(program, a, b, where)));
    case Primitive::less_equal: return Term::boolean(std::is_lteq(compare_values(program, a, b, where)));
    case Primitive::greater: return Term::boolean(std::is_gt(compare_values(program, a, b, where)));
    case Primitive::greater_equal: return Term::boolean(std::is_gteq(compare_values(program, a, b, where)));
    case Primitive::concatenate: return concatenation(terms, a.as_string(), b.as_string(), where);
    case Primitive::to_float:
      if (a.is_small()) return terms.real(static_cast<double>(a.as_small()));
      return finite_real(terms, std::strtod(to_mpz(a).get_str().c_str(), nullptr), where);
    case Primitive::floor: return from_mpz(terms, mpz_class(std::floor(a.as_real())));
    case Primitive::square_root:
      if (a.as_real() < 0) fail_running(where, "the square root of a negative number");
      return terms.real(std::sqrt(a.as_real()));
    case Primitive::show: return terms.string(print(program, a));
    case Primitive::characters: return characters_of(terms, a.as_string());
    case Primitive::elements: return terms.list(unchain(builtin::multiset_cons, a).items);
    case Primitive::members: return terms.list(unchain(builtin::set_cons, a).items);
    case Primitive::absent: return Term::boolean(is_absent(a, b));
    case Primitive::erase: return erased(terms, a, b);
    case Primitive::fails:
    case Primitive::once: break;
  }
  fail_running(where, "'fails' and 'once' need a search, which this engine does not make");
}

}  // namespace retort
