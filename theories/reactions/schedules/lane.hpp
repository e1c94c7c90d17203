// Lazy matching, as in LEAPS (Miranker and others, 1990). Each reaction has a *lane* of seeds, from which its
// searches start. Every match of the reaction has a seed that waits or is being tried, so an empty lane
// proves that the reaction does not apply. At the start it is enough to have each element for the first
// pattern, since some element fills that in every match. Later, a match is new only if it has a product or a
// vacancy.
#pragma once

#include <memory>
#include <optional>

#include "theories/reactions/schedules/stage_run.hpp"

namespace retort {

/// Holds some matches back for a while, as a round of `maximal` does.
class Gate {
 public:
  virtual ~Gate() = default;

  virtual bool admits(const ReactionMatcher& match) const = 0;
  /// False only if no match from this seed is admitted.
  virtual bool admits(const Seed& seed) const = 0;
  /// The seed has a match of this priority that was held back, so it must be tried again.
  virtual void postpone(const Seed& seed, Term priority) = 0;
  /// The match is about to fire.
  virtual void pass(const ReactionMatcher& match, const ReactionEffect& effect) = 0;
};

class Lane {
 public:
  Lane(StageRun& run, Gate* gate) : run_(run), gate_(gate) {}
  virtual ~Lane() = default;

  /// A seed for each pattern from `first` up to `end` that the element may fill. False if there is none.
  virtual bool add(StoreSlot slot, std::size_t first, std::size_t end) = 0;
  /// A seed with no pattern.
  virtual void add(const Seed& seed) = 0;

  /// No match has a lesser priority. Nothing if the reaction does not apply.
  virtual std::optional<Term> bound() = 0;
  /// Fires the reaction once at the priority of `bound`, or else does some work towards a better bound.
  virtual bool take_turn(ReactionEffect& effect) = 0;

 protected:
  /// Moves the seed's search to the next match that may fire now, and has this priority.
  bool find(const Seed& seed, Term priority, ReactionEffect& effect);
  void fire(const Seed& seed, const ReactionEffect& effect);

  StageRun& run_;
  Gate* gate_;
  bool has_postponed_ = false;  // Set by `find`.
};

/// For a reaction whose priority is fixed. Its seeds are tried in the order in which they came.
std::unique_ptr<Lane> queue_lane(StageRun& run, Gate* gate, std::size_t reaction, Term priority);
/// For one whose priority depends on the match.
std::unique_ptr<Lane> heap_lane(StageRun& run, Gate* gate, std::size_t reaction);
/// For one whose priority is a sum over its patterns, where there is no gate. Null for any other.
std::unique_ptr<Lane> sum_lane(StageRun& run, std::size_t reaction);

}  // namespace retort
