// Sets of small numbers, as bits in arrays of words.
#pragma once

#include <bit>

#include "planner/encoding/encoding.hpp"

namespace retort::planner {

inline std::size_t words_for(std::size_t bits) {
  return (bits + 63) / 64;
}

inline bool has_bit(const Word* words, std::size_t bit) {
  return (words[bit / 64] >> bit % 64 & 1) != 0;
}

inline void set_bit(Word* words, std::size_t bit) {
  words[bit / 64] |= Word{1} << bit % 64;
}

/// Visits the numbers that these bits stand for, as the word at that place in an array.
template <typename Visit>
void for_each_bit(Word bits, std::size_t place, const Visit& visit) {
  for (; bits != 0; bits &= bits - 1) visit(64 * place + std::countr_zero(bits));
}

}  // namespace retort::planner
