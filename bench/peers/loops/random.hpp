// What the inputs are made of.
#pragma once

#include <string>

#include "bench/peers/loops/workloads.hpp"

namespace retort::loops {

/// Park and Miller's generator, so that the inputs are the same everywhere.
class Random {
 public:
  explicit Random(Number seed = 1) : state_(seed) {}

  /// No number comes twice in two thousand million draws.
  Number next() { return state_ = state_ * 48271 % 2147483647; }
  Number below(Number limit) { return next() % limit; }

 private:
  Number state_;
};

/// A different run of letters for each number.
inline std::string word_for(Number number) {
  std::string word = "qu";
  for (number = number * 7919 + 1000; number != 0; number /= 26) word += static_cast<char>('a' + number % 26);
  return word;
}

}  // namespace retort::loops
