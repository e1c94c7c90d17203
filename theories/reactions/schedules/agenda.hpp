// The lanes of a stage's reactions, which take turns. The turn goes to the least bound, and round in a circle
// among equals.
#pragma once

#include <absl/container/btree_set.h>

#include "theories/reactions/schedules/lane.hpp"

namespace retort {

class Agenda {
 public:
  /// With `in_order`, each reaction's priority is its place in the stage.
  explicit Agenda(StageRun& run, Gate* gate = nullptr, bool in_order = false);

  /// No match has a lesser priority. Nothing if the multiset is stable, apart from what the gate held back.
  std::optional<Term> bound() const {
    return busy_.empty() ? std::nullopt : std::optional(busy_.begin()->priority);
  }
  /// There must be a bound. Says whether a reaction fired.
  bool take_turn();
  /// A seed that the gate held back.
  void add(const Seed& seed);

 private:
  struct Turn {
    Term priority;
    std::size_t reaction;

    bool operator<(const Turn& other) const {
      return priority == other.priority ? reaction < other.reaction : TermLess()(priority, other.priority);
    }
  };

  void add_seeds_of_firing();
  void update(std::size_t reaction);

  StageRun& run_;
  std::vector<std::unique_ptr<Lane>> lanes_;
  std::vector<std::optional<Term>> bounds_;
  absl::btree_set<Turn> busy_;
  std::vector<std::size_t> touched_;
  std::size_t next_ = 0;
  ReactionEffect effect_;
};

}  // namespace retort
