// How a state of the unground search stands to the goal.
#pragma once

#include <vector>

#include "planner/lifted/state.hpp"

namespace retort::planner {

class GoalDistance {
 public:
  GoalDistance(const Problem& problem, const Objective& goal);

  /// False if the facts that never change already rule the goal out.
  bool is_possible() const { return fixed_facts_agree_; }
  /// As far as the facts that change are concerned.
  bool is_met(LiftedStateView state) const;
  /// A guess, which may be too high: the copies that are missing, and for each missing fact how far the
  /// integers of the most similar fact in the state are from its own.
  Cost distance(LiftedStateView state) const;

 private:
  std::vector<Wanted> changing_parts_;
  bool exact_;
  bool fixed_facts_agree_ = true;
};

}  // namespace retort::planner
