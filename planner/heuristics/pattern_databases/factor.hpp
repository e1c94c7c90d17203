// An atomic projection, or *factor*: one variable on its own, as a small transition system. A projection is a
// product of these.
#pragma once

#include <vector>

#include "planner/encoding/encoding.hpp"

namespace retort::planner {

struct Move {
  std::uint32_t from;
  std::uint32_t to;
};

struct Factor {
  struct Touch {
    OperatorId op;
    std::uint32_t behaviour;
  };

  Variable variable;
  /// The last value stands for all from there upwards, which makes a counter finite.
  std::uint32_t size = 1;
  std::vector<std::uint32_t> goal_values;
  /// By behaviour. Operators that treat the variable alike share one; number 0 leaves it alone.
  Rows<Move> moves;
  std::vector<bool> changes;
  /// The operators with another behaviour than 0.
  std::vector<Touch> touches;

  bool is_goal() const { return goal_values.size() < size; }
};

/// One for each variable.
std::vector<Factor> make_factors(const Encoding& encoding, const Budget& budget);

}  // namespace retort::planner
