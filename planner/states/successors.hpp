// Finds the operators that apply in a state with a decision tree, and applies them a word at a time.
#pragma once

#include <vector>

#include "planner/encoding/encoding.hpp"

namespace retort::planner {

class Successors {
 public:
  Successors(const Encoding& encoding, const Budget& budget);

  const Encoding& encoding() const { return encoding_; }

  /// Calls `visit(op)` for each applicable operator.
  template <typename Visit>
  void for_each_applicable(const Word* state, const Visit& visit) const {
    for (std::uint32_t at = 0; at != finished;) {
      const Node& node = nodes_[at];
      for (std::uint32_t i = node.first; i < node.last; ++i)
        if (!has_counters_ || encoding_.all_hold(encoding_.ranges[operators_[i]], state))
          visit(operators_[i]);
      const Word value = state[node.word] >> node.shift & node.mask;
      at = jumps_[node.jumps + std::min<Word>(value - node.lowest, node.values)];
    }
  }

  void apply(OperatorId op, const Word* state, Word* successor) const {
    successor[0] = state[0];
    for (std::size_t i = 1; i < encoding_.words; ++i) successor[i] = state[i];
    for (const Patch& patch : patches_[op])
      successor[patch.word] = (successor[patch.word] & patch.kept) | patch.bits;
    if (has_counters_) encoding_.adjust(op, successor);
  }

 private:
  class Builder;
  static constexpr std::uint32_t finished = std::numeric_limits<std::uint32_t>::max();

  /// Yields some operators, then reads a variable and jumps. Where to go on after a subtree is known
  /// when the tree is built, so a walk needs no stack.
  struct Node {
    Word mask = 0;
    std::uint32_t first = 0;
    std::uint32_t last = 0;
    std::uint32_t word : 26 = 0;
    std::uint32_t shift : 6 = 0;
    std::uint32_t lowest = 0;
    std::uint32_t values =
        0;  ///< There is a jump for so many values from the lowest, and one for all others.
    std::uint32_t jumps = 0;
  };
  struct Patch {
    std::size_t word;
    Word kept;
    Word bits;
  };

  void add_patches(OperatorId op, std::vector<Patch>& row);

  const Encoding& encoding_;
  bool has_counters_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> jumps_;
  std::vector<OperatorId> operators_;
  Rows<Patch> patches_;
};

}  // namespace retort::planner
