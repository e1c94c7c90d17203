// One stage as it runs on the counted store: what every schedule works on.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "engine/limits/context.hpp"
#include "gamma/schedules/stage_matchers.hpp"

namespace retort::gamma {

/// Told of each firing. The elements are those taken, then those kept.
using FiringListener =
    std::function<void(std::size_t reaction, std::span<const Term> elements, std::span<const Term> products)>;

/// A schedule returns when no reaction applies. It throws `Stopped` at a limit, and `Error` if a reaction
/// fails; either way the soup is one that the reactions can reach.
struct Vessel {
  Vessel(const Program& rules, std::span<const Reaction> stage, const MutationStrategy& choice,
         StoreSwitches short_cuts, Context& job)
      : program(rules),
        reactions(stage),
        strategy(choice),
        switches(short_cuts),
        context(job),
        matchers(rules, stage, soup, choice, short_cuts, job.budget),
        reports(stage.size()) {}

  /// Counts a firing that is about to happen, or throws if the budget allows no more.
  void admit(std::size_t reaction);
  /// Fires the match at which the reaction's matcher stands.
  void fire(std::size_t reaction, const ReactionEffect& effect);
  /// Of a product just added. More copies make no new match where there were enough to fill every pattern.
  /// The firing added at most as many copies as it has products.
  bool may_match_anew(std::size_t reaction, SoupSlot product, const ReactionEffect& effect) const {
    return soup[product].count < matchers[reaction].width() + effect.products.size() ||
           !switches.is_on(StoreShortCut::ample_copies);
  }

  const Program& program;
  std::span<const Reaction> reactions;
  const MutationStrategy& strategy;
  const StoreSwitches switches;
  Context& context;
  Soup soup;
  StageMatchers matchers;
  FiringListener listener;

  std::vector<ReactionReport> reports;
  MutationCounters counters;
  std::uint64_t rounds = 0;
};

/// Reactions take turns, and each looks at new and changed elements in the order in which they came.
void run_fairly(Vessel& vessel);
/// Each step is drawn evenly from all the ways in which some reaction applies.
void run_randomly(Vessel& vessel);
/// Each round fires reactions that share no element, until none can be added.
void run_in_rounds(Vessel& vessel);

}  // namespace retort::gamma
