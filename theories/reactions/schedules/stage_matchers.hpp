// One worker's matchers for the reactions of a stage.
#pragma once

#include <chrono>
#include <span>
#include <vector>

#include "theories/reactions/report.hpp"
#include "theories/reactions/schedules/reaction_index.hpp"
#include "theories/reactions/store/matcher.hpp"

namespace retort {

/// Where a search starts: from an element in a pattern, from a vacancy, or from nothing.
struct Seed {
  static constexpr std::size_t no_pattern = SIZE_MAX;

  std::size_t search = 0;
  std::size_t pattern = no_pattern;
  Term element;

  bool operator==(const Seed&) const = default;
  template <typename State>
  friend State AbslHashValue(State state, const Seed& seed) {  // NOLINT(readability-identifier-naming)
    return State::combine(std::move(state), seed.search, seed.pattern, seed.element);
  }
};

/// The *searches* are numbered: one for each reaction, and then one for each of their variants for vacancies.
/// It knows which is at work, so that time and failures are put down to its reaction.
class StageMatchers {
 public:
  StageMatchers(const Program& program, std::span<const Reaction> reactions, CountedStore& store,
                const MutationStrategy& strategy, StoreSwitches switches, Budget& budget);
  StageMatchers(const StageMatchers&) = delete;
  StageMatchers& operator=(const StageMatchers&) = delete;

  /// The number of reactions.
  std::size_t size() const { return size_; }
  const ReactionMatcher& operator[](std::size_t search) const { return matchers_[search]; }
  ReactionMatcher& turn_to(std::size_t search) {
    if (origins_[search] != origins_[current_]) switch_to(search);
    return matchers_[current_ = search];
  }
  std::size_t origin(std::size_t search) const { return origins_[search]; }
  std::size_t origin_of(const ReactionMatcher& matcher) const {
    return origins_[&matcher - matchers_.data()];
  }
  std::vector<std::size_t> variants_of(std::size_t reaction) const;

  std::span<const std::size_t> reactions_for(Term element) { return index_.reactions_for(element); }
  /// Adds a seed for each search that the element's going may give a match.
  void add_vacancies(Term element, std::vector<Seed>& seeds);
  /// Stops the clock until the next `turn_to`.
  void rest() { switch_to(matchers_.size()); }

  /// Moves the search to the next match that applies.
  bool next(std::size_t search, ReactionEffect& effect);
  /// Begins a search for the matches in which the element fills the pattern. False if none can be new.
  bool start_from(std::size_t reaction, std::size_t pattern, StoreSlot slot);
  bool start_from(const Seed& seed);

  std::uint64_t tried() const;
  /// Adds each reaction's tries to its count.
  void add_tried(std::span<std::uint64_t> counts) const;
  /// For an error that a matcher has just thrown.
  ReactionFailure failure(const Error& cause) const {
    return {origins_[current_], matchers_[current_].elements(), cause};
  }
  /// Adds this worker's tries, times and mutations.
  void report(std::span<ReactionReport> reports, MutationCounters& counters);

 private:
  std::vector<Reaction> make_variants(const Program& program, std::span<const Reaction> reactions);
  void switch_to(std::size_t search);

  MatchContext matching_;
  std::size_t size_;
  std::vector<std::size_t> origins_;  // By search, and last for resting.
  std::vector<Reaction> variants_;
  ReactionIndex index_;
  ReactionIndex variant_index_;
  std::vector<ReactionMatcher> matchers_;
  std::vector<std::chrono::steady_clock::duration> times_;  // By reaction, and last for resting.
  std::size_t current_;
  std::chrono::steady_clock::time_point since_ = std::chrono::steady_clock::now();
};

}  // namespace retort
