// The successor generator of Fast Downward (Helmert, 2006). It finds the operators that apply in a state with
// a decision tree, and applies them a word at a time. An operator hangs where the path to it has tested all
// its conditions on choices, and a walk takes every branch that the state agrees with. Conditions on counters
// and guards are tested when the operator is reached.
#pragma once

#include <array>
#include <span>
#include <utility>
#include <vector>

#include "planner/encoding/encoding.hpp"

namespace retort::planner {

class SuccessorGenerator {
 public:
  static constexpr std::size_t group_size = 64;

  SuccessorGenerator(const Encoding& encoding, const Budget& budget);

  const Encoding& encoding() const { return encoding_; }

  /// Calls `visit(op)` for each applicable operator.
  template <typename Visit>
  void for_each_applicable(const Word* state, const Visit& visit) const {
    for (std::uint32_t at = 0; at != finished; at = next(nodes_[at], state)) yield(nodes_[at], state, visit);
  }

  /// Calls `visit(number, op)` for a group of states. Each step of a walk waits for three loads, so their
  /// walks take turns, without a branch that depends on a state.
  template <typename Visit>
  void for_each_applicable(std::span<const Word* const> states, const Visit& visit) const {
    struct Walk {
      std::uint32_t number;
      std::uint32_t at;
    };
    assert(states.size() <= group_size);
    std::array<Walk, group_size> walks;
    std::array<Walk, 4 * group_size> yielding;
    for (std::uint32_t number = 0; number < states.size(); ++number) walks[number] = {number, 0};
    for (std::size_t walking = states.size(), found = 0; walking > 0;) {
      for (const Walk walk : std::span(walks).first(std::exchange(walking, 0))) {
        const Node& node = nodes_[walk.at];
        const std::uint32_t at = next(node, states[walk.number]);
        yielding[found] = walk;
        found += node.first != node.last ? 1 : 0;
        walks[walking] = {walk.number, at};
        walking += at != finished ? 1 : 0;
      }
      if (walking > 0 && found + walking <= yielding.size()) continue;
      for (const Walk walk : std::span(yielding).first(std::exchange(found, 0)))
        yield(nodes_[walk.at], states[walk.number], [&](OperatorId op) { visit(walk.number, op); });
    }
  }

  void apply(OperatorId op, const Word* state, Word* successor) const {
    assert(encoding_.is_applicable(op, state));
    copy_state(state, encoding_.words, successor);
    for (const Patch& patch : patches_[op])
      successor[patch.word] = (successor[patch.word] & patch.kept) | patch.bits;
    if (has_more_effects_) {
      encoding_.adjust(op, successor);
      if (encoding_.dynamics) encoding_.dynamics->apply(encoding_.actions[op], state, successor);
    }
    assert(encoding_.is_valid(successor));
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
    /// There is a jump for so many values from the lowest, and one for all others.
    std::uint32_t values = 0;
    std::uint32_t jumps = 0;
  };
  struct Patch {
    std::size_t word;
    Word kept;
    Word bits;
  };

  std::uint32_t next(const Node& node, const Word* state) const {
    const Word value = state[node.word] >> node.shift & node.mask;
    return jumps_[node.jumps + std::min<Word>(value - node.lowest, node.values)];
  }
  template <typename Visit>
  void yield(const Node& node, const Word* state, const Visit& visit) const {
    for (std::uint32_t i = node.first; i < node.last; ++i)
      if (tree_decides_ || passes_other_tests(operators_[i], state)) visit(operators_[i]);
  }
  bool passes_other_tests(OperatorId op, const Word* state) const {
    if (!has_tree_) return encoding_.is_applicable(op, state);
    return encoding_.all_hold(encoding_.ranges[op], state) &&
           (!encoding_.dynamics || encoding_.is_allowed(op, state));
  }
  void add_patches(OperatorId op, std::vector<Patch>& row);

  const Encoding& encoding_;
  bool has_more_effects_;  // There are counters or dynamics.
  bool has_tree_;          // Otherwise every operator hangs at the root.
  bool tree_decides_;      // It tests every condition.
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> jumps_;
  std::vector<OperatorId> operators_;
  Rows<Patch> patches_;
};

}  // namespace retort::planner
