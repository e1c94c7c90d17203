// What a whole program can do: its states, and all the runs or one run through them.
#pragma once

#include <set>

#include "tests/gamma/reference/moves.hpp"

namespace retort::gamma::reference {

/// A multiset, in the first stage that it has reached and is not stable in, or at the end.
class State {
 public:
  explicit State(const Sketch& sketch);

  const Multiset& multiset() const { return multiset_; }
  /// Empty only at the end.
  const std::vector<Move>& moves() const { return moves_; }
  /// Whether the last move made its stage stable.
  bool begins_stage() const { return begins_stage_; }
  State next(const Move& move) const;

  bool operator<(const State& other) const;

 private:
  struct Frame {
    const std::vector<Block>* blocks;
    std::size_t index = 0;
    int passes = 0;
    Multiset start;

    auto operator<=>(const Frame&) const = default;
  };

  State(std::vector<Frame> frames, Multiset multiset);

  std::vector<Frame> frames_;
  Multiset multiset_;
  std::vector<Move> moves_;
  bool begins_stage_ = false;
};

/// Its multisets are what `output` keeps.
struct Behaviour {
  std::set<Multiset> reachable;
  std::set<Multiset> results;
  bool can_loop = false;
  double orders = 0;  ///< How many different runs there are, if none loops.
};
/// Nothing if there are too many states for so slow a search.
std::optional<Behaviour> behaviour_of(const Sketch& sketch);

struct SampleRun {
  int steps = 0;
  bool is_too_large = false;
  std::optional<Multiset> end;
  bool is_only_end = false;  ///< Every run has it.
};
SampleRun sample_run(const Sketch& sketch, int most_steps);

/// Whether the stage that runs last can do nothing.
bool is_stable_at_end(const Sketch& sketch, const Multiset& multiset);

}  // namespace retort::gamma::reference
