// A state's words, and the variables that are packed into them.
#pragma once

#include <cassert>
#include <cstdint>
#include <limits>
#include <vector>

#include "planner/base/quantities.hpp"

namespace retort::planner {

using Word = std::uint64_t;
using VariableId = std::uint32_t;
using OperatorId = std::uint32_t;
using Path = std::vector<OperatorId>;

constexpr Count unlimited_count = std::numeric_limits<Count>::max();
constexpr Cost infinite_cost = std::numeric_limits<Cost>::max() / 2;
/// No search stores more states, which bounds the length of a path and so every counter.
constexpr std::uint64_t most_states = std::uint64_t{1} << 31;

/// A state has at least one word, and often no more.
inline void copy_state(const Word* from, std::size_t words, Word* to) {
  to[0] = from[0];
  for (std::size_t i = 1; i < words; ++i) to[i] = from[i];
}

struct Variable {
  Count largest = 0;
  bool is_counter = false;
  std::uint32_t word = 0;
  std::uint32_t shift = 0;
  Word mask = 0;

  Count read(const Word* state) const { return static_cast<Count>(state[word] >> shift & mask); }
  void write(Word* state, Count value) const {
    assert(value >= 0 && static_cast<Word>(value) <= mask);
    state[word] = (state[word] & ~(mask << shift)) | static_cast<Word>(value) << shift;
  }
};

}  // namespace retort::planner
