// One worker's matchers for the reactions of a stage.
#pragma once

#include <chrono>
#include <span>
#include <vector>

#include "theories/reactions/report.hpp"
#include "theories/reactions/schedules/reaction_index.hpp"
#include "theories/reactions/store/matcher.hpp"

namespace retort {

/// Knows which reaction is at work, so that time and failures are put down to it.
class StageMatchers {
 public:
  StageMatchers(const Program& program, std::span<const Reaction> reactions, CountedStore& store,
                const MutationStrategy& strategy, StoreSwitches switches, Budget& budget);
  StageMatchers(const StageMatchers&) = delete;
  StageMatchers& operator=(const StageMatchers&) = delete;

  std::size_t size() const { return matchers_.size(); }
  const ReactionMatcher& operator[](std::size_t reaction) const { return matchers_[reaction]; }
  ReactionMatcher& turn_to(std::size_t reaction) {
    if (reaction != current_) switch_to(reaction);
    return matchers_[reaction];
  }
  std::span<const std::size_t> reactions_for(Term element) { return index_.reactions_for(element); }
  /// Stops the clock until the next `turn_to`.
  void rest() { switch_to(size()); }

  /// Moves the reaction's search to the next match whose products have values.
  bool next(std::size_t reaction, ReactionEffect& effect);
  /// Begins a search for the matches in which the element fills the pattern. False if none can be new.
  bool start_from(std::size_t reaction, std::size_t pattern, StoreSlot slot);

  std::uint64_t tried() const;
  /// For an error that a matcher has just thrown.
  ReactionFailure failure(const Error& cause) const {
    return {current_, matchers_[current_].elements(), cause};
  }
  /// Adds this worker's tries, times and mutations.
  void report(std::span<ReactionReport> reports, MutationCounters& counters);

 private:
  void switch_to(std::size_t reaction);

  MatchContext matching_;
  ReactionIndex index_;
  std::vector<ReactionMatcher> matchers_;
  std::vector<std::chrono::steady_clock::duration> times_;  // The last is for resting.
  std::size_t current_;
  std::chrono::steady_clock::time_point since_ = std::chrono::steady_clock::now();
};

}  // namespace retort
