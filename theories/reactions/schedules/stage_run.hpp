// One stage as it runs on the counted store: what every schedule works on.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "engine/base/context.hpp"
#include "theories/reactions/schedules/stage_matchers.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort {

/// A schedule returns when no reaction applies. It throws `Stopped` at a limit, and `Error` if a reaction
/// fails; either way the store is one that the reactions can reach.
struct StageRun {
  StageRun(const Program& rules, std::span<const Reaction> stage, const MutationStrategy& choice,
           StoreSwitches short_cuts, Context& job);

  /// Counts firings that are about to happen, or throws if the budget allows none. Gives how many it allows.
  std::uint64_t admit(std::size_t reaction, std::uint64_t wanted = 1);
  /// Fires the match at which the search stands.
  void fire(std::size_t search, const ReactionEffect& effect);
  /// Tells the monitor of a firing on these elements, after it has happened.
  void announce(std::size_t reaction, std::span<const Term> elements, std::span<const Counted> products);
  /// Between two searches. Throws at a limit.
  void poll() {
    context.budget.check();
    if (monitor.on_progress && ++polls_ >= tuning::searches_between_reports + reports.size())
      report_progress();
  }

  /// The seeds that the last firing's removals give.
  std::span<const Seed> vacancies() const { return vacancies_; }
  /// Of a product of the last firing. More copies make no new match where there were enough to fill every
  /// pattern.
  bool may_match_anew(std::size_t reaction, StoreSlot product) const {
    return store[product].count < added_ || store[product].count - added_ < demands_[reaction] ||
           !switches.is_on(StoreShortCut::ample_copies);
  }

  const Program& program;
  std::span<const Reaction> reactions;
  const MutationStrategy& strategy;
  const StoreSwitches switches;
  Context& context;
  CountedStore store;
  StageMatchers matchers;
  Monitor monitor;

  std::vector<ReactionReport> reports;
  MutationCounters counters;
  std::uint64_t rounds = 0;
  std::uint64_t set_aside = 0;  ///< Elements that a schedule holds outside the store for now.

 private:
  void report_progress();

  std::vector<std::uint64_t> demands_;  // By reaction: the most copies of one element that a match needs.
  std::uint64_t added_ = 0;             // By the last firing.
  std::vector<Term> gone_;
  std::vector<Seed> vacancies_;
  std::uint64_t polls_ = 0;
  std::uint64_t until_report_ = 1;  // Firings.
};

/// Reactions take turns, and each looks at new and changed elements in the order in which they came.
void run_fairly(StageRun& run);
/// The same, but a reaction fires only while no earlier one applies.
void run_in_order(StageRun& run);
/// Each step is drawn evenly from all the ways in which some reaction applies.
void run_randomly(StageRun& run);
/// Each round fires reactions that share no element, until none can be added.
void run_in_rounds(StageRun& run);

}  // namespace retort
