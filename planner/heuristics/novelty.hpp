// Lipovetzky and Geffner's novelty: the fewest propositions of a state that no earlier state of its class
// had together. Preferring novel states carries a search across the plateaus of its heuristic.
#pragma once

#include <span>
#include <unordered_map>
#include <vector>

#include "planner/heuristics/relaxation.hpp"

namespace retort::planner {

class Novelty {
 public:
  explicit Novelty(std::size_t propositions) : propositions_(propositions) {}

  /// Records the state, and returns 1, 2, or 3 for anything higher. `fresh` are those of its propositions
  /// that are not known to have held together in this class.
  int measure(std::uint64_t state_class, std::span<const Proposition> holding,
              std::span<const Proposition> fresh);

  Work work() const { return work_; }

 private:
  struct Seen {
    std::vector<Word> singles;
    std::vector<Word> pairs;  ///< A row of bits for each proposition. Empty once there is no more room.
  };

  Seen& seen_in(std::uint64_t state_class);

  std::size_t propositions_;
  std::size_t row_words_ = (propositions_ + 63) / 64;
  std::size_t pair_words_left_ = std::size_t{1} << 25;
  std::unordered_map<std::uint64_t, Seen> classes_;
  std::vector<Word> bits_;
  Work work_ = 0;
};

}  // namespace retort::planner
