// Novelty, as in best-first width search (Lipovetzky and Geffner, 2017): the fewest propositions of a state
// that no earlier state of its class had together. Preferring novel states carries a search across the
// plateaus of its heuristic. It only orders states, and prunes none.
#pragma once

#include <unordered_map>
#include <utility>
#include <vector>

#include "planner/heuristics/relaxation.hpp"

namespace retort::planner {

class Novelty {
 public:
  explicit Novelty(const Relaxation& relaxation);

  /// Records the state, and returns 1, 2, or 3 for anything higher.
  int measure(Cost state_class, const Word* state);

  Work take_work() { return std::exchange(work_, 0); }

 private:
  struct Seen {
    std::size_t states = 0;
    std::vector<Word> singles;
    /// A row of bits for each proposition. Only a class with many states is worth this table.
    std::vector<Word> pairs;
    std::vector<Word> last_state;  ///< All its pairs are in the table.
  };

  bool add_singles(Seen& seen);
  bool add_pairs(Seen& seen);

  const Relaxation& relaxation_;
  /// By proposition. Those that nothing asks for do not count, and have none.
  std::vector<std::uint32_t> bit_of_;
  std::size_t bits_ = 0;
  std::size_t pair_words_left_ = tuning::most_novelty_words;
  std::unordered_map<Cost, Seen> classes_;
  std::vector<Proposition> holding_;
  std::vector<Word> state_;
  Work work_ = 0;
};

}  // namespace retort::planner
