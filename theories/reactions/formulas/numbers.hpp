// Exact numbers as terms. A number is an integer, or a *fraction*: a constructor with a numerator and a
// positive denominator, in lowest terms. A fraction may be whole while it is computed with, which is how
// `divide` knows not to round. Objects have no arguments, so no other value has two.
#pragma once

#include <string>

#include "engine/language/terms/integer.hpp"

namespace retort::formulas {

inline bool is_fraction(Term value) {
  return value.is_value() && value.arguments().size() == 2;
}

inline bool is_number(Term value) {
  return value.is_integer() || is_fraction(value);
}

/// Where an argument may also be an object, an integer is wrapped in a constructor.
inline Term unwrapped(Term argument) {
  return argument.arguments().size() == 1 && argument.symbol().is_constructor() ? argument[0] : argument;
}

inline mpq_class to_mpq(Term number) {
  return number.is_integer() ? mpq_class(to_mpz(number)) : mpq_class(to_mpz(number[0]), to_mpz(number[1]));
}

/// `12`, `-0.25`, or where the decimals would not end, `1/3`.
std::string spell_number(const mpq_class& number);

/// The same, but cut to 17 significant digits in place of `1/3`.
std::string spell_decimal(const mpq_class& number);

}  // namespace retort::formulas
