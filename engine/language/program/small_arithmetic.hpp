// The operators on integers that fit a word, for hot loops.
#pragma once

#include "engine/language/terms/term.hpp"

namespace retort {

/// False where `apply_primitive` is needed: another operator or operand, an overflow, a division by zero.
/// A unary operator reads `a` alone.
[[gnu::always_inline]] inline bool apply_to_small(Primitive primitive, Term a, Term b, Term& result) {
  if (((a.word() | b.word()) & 1) != 0) return false;
  // Each word is twice its integer, so it overflows just when the integer leaves the small range.
  const auto x = static_cast<std::int64_t>(a.word());
  const auto y = static_cast<std::int64_t>(b.word());
  std::int64_t word = 0;
  const auto truth = [&](bool holds) {
    result = Term::boolean(holds);
    return true;
  };
  const auto number = [&](bool overflowed) {
    if (!overflowed) result = Term::from_word(word);
    return !overflowed;
  };
  switch (primitive) {
    case Primitive::add: return number(__builtin_add_overflow(x, y, &word));
    case Primitive::subtract: return number(__builtin_sub_overflow(x, y, &word));
    case Primitive::multiply: return number(__builtin_mul_overflow(x, b.as_small(), &word));
    case Primitive::negate: return number(__builtin_sub_overflow(0, x, &word));
    case Primitive::divide:
      return y != 0 && number(__builtin_mul_overflow(x / y - (x % y != 0 && (x ^ y) < 0 ? 1 : 0), 2, &word));
    case Primitive::remainder:
      if (y == 0) return false;
      word = x % y + (x % y != 0 && (x ^ y) < 0 ? y : 0);
      return number(false);
    case Primitive::equal: return truth(x == y);
    case Primitive::unequal: return truth(x != y);
    case Primitive::less: return truth(x < y);
    case Primitive::less_equal: return truth(x <= y);
    case Primitive::greater: return truth(x > y);
    case Primitive::greater_equal: return truth(x >= y);
    default: return false;
  }
}

}  // namespace retort
