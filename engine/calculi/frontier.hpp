// The moves that are yet to be made, in two orders at once.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <queue>
#include <utility>

#include "engine/calculi/step.hpp"

namespace retort::calculi {

struct Alternative {
  std::uint64_t cost = 0;    ///< Of its derivation.
  std::uint64_t parent = 0;  ///< The number of the goal.
  Term packed_goal;
  const VariableNames* naming = nullptr;
  Move move;
};

/// Taking the cheapest alternative is fair, since every move costs something. Taking the leftmost leaf of the
/// derivation tree is a depth-first search, which finds an answer behind many choices that all lead to one.
/// The two take turns, and each alternative is taken once, by whichever comes to it first.
class Frontier {
 public:
  explicit Frontier(bool dives) : dives_(dives) {}

  /// The alternative comes of the one last taken, to the right of those that came of it before.
  void add(const Alternative& alternative);
  /// Counts work done on the one last taken. Each order gets an equal share.
  void charge(std::uint64_t work) { (is_diving_ ? dive_work_ : fair_work_) += work; }
  std::optional<Alternative> take();

 private:
  struct Entry {
    Alternative alternative;
    Entry* next_leaf = nullptr;
    bool is_taken = false;
  };
  using Rank = std::pair<std::uint64_t, std::size_t>;  // The cost, and the place among the entries.

  Entry* leftmost();
  Entry* cheapest();

  const bool dives_;
  std::deque<Entry> entries_;
  std::priority_queue<Rank, std::deque<Rank>, std::greater<>> by_cost_;
  Entry root_{.is_taken = true};
  Entry* first_leaf_ = &root_;  // All before it are taken.
  Entry* last_leaf_ = &root_;
  Entry* left_neighbour_ = &root_;  // Of the next to be added.
  bool is_diving_ = false;
  std::uint64_t dive_work_ = 0;
  std::uint64_t fair_work_ = 0;
};

}  // namespace retort::calculi
