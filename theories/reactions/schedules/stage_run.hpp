// One stage as it runs on the counted store: what every schedule works on.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "engine/base/context.hpp"
#include "theories/reactions/schedules/stage_matchers.hpp"

namespace retort {

/// Told of each firing. The elements are those taken, then those kept.
using FiringListener =
    std::function<void(std::size_t reaction, std::span<const Term> elements, std::span<const Term> products)>;

/// A schedule returns when no reaction applies. It throws `Stopped` at a limit, and `Error` if a reaction
/// fails; either way the store is one that the reactions can reach.
struct StageRun {
  StageRun(const Program& rules, std::span<const Reaction> stage, const MutationStrategy& choice,
           StoreSwitches short_cuts, Context& job)
      : program(rules),
        reactions(stage),
        strategy(choice),
        switches(short_cuts),
        context(job),
        matchers(rules, stage, store, choice, short_cuts, job.budget),
        reports(stage.size()) {}

  /// Counts a firing that is about to happen, or throws if the budget allows no more.
  void admit(std::size_t reaction);
  /// Fires the match at which the reaction's matcher stands.
  void fire(std::size_t reaction, const ReactionEffect& effect);
  /// Of a product just added. More copies make no new match where there were enough to fill every pattern.
  /// The firing added at most as many copies as it has products.
  bool may_match_anew(std::size_t reaction, StoreSlot product, const ReactionEffect& effect) const {
    return store[product].count < matchers[reaction].width() + effect.products.size() ||
           !switches.is_on(StoreShortCut::ample_copies);
  }

  const Program& program;
  std::span<const Reaction> reactions;
  const MutationStrategy& strategy;
  const StoreSwitches switches;
  Context& context;
  CountedStore store;
  StageMatchers matchers;
  FiringListener listener;

  std::vector<ReactionReport> reports;
  MutationCounters counters;
  std::uint64_t rounds = 0;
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
