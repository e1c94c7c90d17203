// What a stochastic run needs to know of a stage's reactions beforehand. All threads share it.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/base/limits/budget.hpp"
#include "theories/reactions/stochastic/factoring.hpp"
#include "theories/reactions/stochastic/short_cuts.hpp"

namespace retort {

struct ReactionPlan {
  const Reaction* reaction = nullptr;
  std::vector<std::uint64_t> uses;  ///< For each pattern; 0 for one of `given`.
  /// Its patterns and all its conditions. The network counts the copies, and absences wait for the draw.
  Reaction test;
  /// Its patterns are elements, so it needs no search.
  bool is_ground = false;
  /// Its search has all of its conditions, and finds each binding once. Its rate and priority are sure to
  /// end.
  bool is_direct = false;
  /// Its own search. Those of its factors follow.
  std::size_t search = 0;
  std::optional<Factoring> factoring;
  /// For each absence, a search for a witness. Its labels are the variables that the reaction binds.
  std::vector<Reaction> witnesses;
  /// Reactions without patterns, whose batches are this one's `batches` and `derived`.
  Reaction batches;
  Reaction derived;
};

struct StagePlan {
  /// The reactions must outlive it.
  StagePlan(const Program& rules, std::span<const Reaction> stage, StochasticSwitches short_cuts,
            const Budget& budget);

  const Program& program;
  const StochasticSwitches switches;
  std::vector<ReactionPlan> reactions;
  /// They also meet extinct species, and so have only conditions that are sure to end.
  std::vector<Reaction> searches;
  std::vector<std::size_t> origins;  ///< For each search, its reaction.
  /// For each search, whether it is one plain pattern with no definition, and so needs no join.
  std::vector<bool> is_single;
  std::vector<Term> forbidden;  ///< The patterns of all absences.
  std::size_t most_variables = 0;
  std::uint64_t widest = 1;  ///< The most patterns of a reaction.
};

}  // namespace retort
