// Tests absences, on a store of just those present elements that may fit an `unless`.
//
// An absence is tested only when its way has been drawn. If it has a witness, the draw is rejected and the
// way sleeps until that witness is gone, as a clause of a SAT solver watches one literal.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "theories/reactions/stochastic/network.hpp"
#include "theories/reactions/stochastic/stage_plan.hpp"
#include "theories/reactions/store/store_join.hpp"

namespace retort {

class Witnesses {
 public:
  struct Found {
    SpeciesId species;
    std::span<const Term> variables;  ///< Those of the reaction on which the absence depends.
  };

  Witnesses(const StagePlan& plan, Network& network, const MutationStrategy& strategy, StoreSwitches switches,
            Budget& budget);

  /// An element that one of the reaction's absences forbids. One with an unbound variable is passed over.
  std::optional<Found> find(std::size_t reaction, std::span<const Term> bindings);
  /// Brings the store up to date.
  void catch_up();

 private:
  const StagePlan& plan_;
  Network& network_;
  CountedStore present_;
  MatchContext matching_;
  std::vector<std::vector<std::unique_ptr<StoreJoin>>> joins_;  // By reaction and absence.
  std::vector<Term> labels_;
};

}  // namespace retort
