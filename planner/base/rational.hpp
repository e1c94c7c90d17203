// The numbers of ground search: exact fractions of two words. What does not fit is never rounded. It throws,
// and the planner then searches on the unground rules, whose numbers have any size.
#pragma once

#include <cstdint>
#include <numeric>
#include <utility>

#include "engine/base/source/diagnostic.hpp"

namespace retort::planner {

/// Ground search has met arithmetic that only the unground rules can carry out, or report.
struct BeyondGround : Error {
  BeyondGround() : Error(Kind::runtime, {{{}, "a number is out of the range of ground search"}}) {}
};

/// In lowest terms. The denominator is positive, or 0 for a number that is undefined, as is then every
/// result.
struct Rational {
  __extension__ using Wide = __int128;

  static constexpr Rational undefined() { return {0, 0}; }
  static Rational of(Wide above, Wide below);

  bool is_defined() const { return den != 0; }
  double approximate() const { return static_cast<double>(num) / static_cast<double>(den); }
  std::int64_t floor() const { return num / den - (num % den < 0 ? 1 : 0); }

  friend Rational operator+(Rational a, Rational b) {
    if (std::int64_t sum = 0; a.den == 1 && b.den == 1 && !__builtin_add_overflow(a.num, b.num, &sum))
      return {sum};
    return of(Wide{a.num} * b.den + Wide{b.num} * a.den, Wide{a.den} * b.den);
  }
  friend Rational operator*(Rational a, Rational b) {
    if (std::int64_t x = 0; a.den == 1 && b.den == 1 && !__builtin_mul_overflow(a.num, b.num, &x)) return {x};
    return of(Wide{a.num} * b.num, Wide{a.den} * b.den);
  }
  friend Rational operator/(Rational a, Rational b) {
    return b.is_defined() ? of(Wide{a.num} * b.den, Wide{a.den} * b.num) : b;
  }
  friend Rational operator-(Rational a) { return a * Rational{-1}; }
  friend Rational operator-(Rational a, Rational b) { return a + -b; }

  /// These two are false if a side is undefined.
  friend bool operator<(Rational a, Rational b) {
    return a.is_defined() && b.is_defined() && Wide{a.num} * b.den < Wide{b.num} * a.den;
  }
  friend bool operator<=(Rational a, Rational b) { return a.is_defined() && b.is_defined() && !(b < a); }
  bool operator==(const Rational&) const = default;

  template <typename State>
  friend State AbslHashValue(State state, Rational number) {  // NOLINT(readability-identifier-naming)
    return State::combine(std::move(state), number.num, number.den);
  }

  std::int64_t num = 0;
  std::int64_t den = 1;
};

inline Rational Rational::of(Wide above, Wide below) {
  if (below == 0) return undefined();
  const auto fits = [](Wide n) { return n > INT64_MIN && n <= INT64_MAX; };
  if (below < 0) {
    above = -above;
    below = -below;
  }
  if (!fits(above) || !fits(below)) {
    Wide divisor = below;
    for (Wide rest = above < 0 ? -above : above; rest != 0;) divisor = std::exchange(rest, divisor % rest);
    above /= divisor;
    below /= divisor;
    if (!fits(above) || !fits(below)) throw BeyondGround();
  }
  const Rational result{static_cast<std::int64_t>(above), static_cast<std::int64_t>(below)};
  const std::int64_t divisor = std::gcd(result.num % result.den, result.den);
  return {result.num / divisor, result.den / divisor};
}

}  // namespace retort::planner
