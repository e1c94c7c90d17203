// The successors of a state, straight from the unground rules.
#pragma once

#include <vector>

#include "engine/base/context.hpp"
#include "engine/language/solving/engine.hpp"
#include "planner/lifted/simulator.hpp"
#include "planner/lifted/state.hpp"

namespace retort::planner {

struct LiftedSuccessor {
  Term label;
  Cost cost;
  LiftedState next;

  bool operator==(const LiftedSuccessor&) const = default;
};

class LiftedSuccessors {
 public:
  /// `Engine::automatic` matches the reactions on a counted store. Any other engine is given the goal
  /// `execAction(step, situation) == next` for each state.
  LiftedSuccessors(const Problem& problem, Engine engine, const MutationStrategy& strategy,
                   PlannerSwitches switches, Context& context);

  /// Each once, in an order that depends on neither the engine nor the strategy.
  std::vector<LiftedSuccessor> from(LiftedStateView state);
  /// The firing that leads to this successor, which tells the values of its hidden variables.
  Firing firing_between(LiftedStateView state, Term label, Cost cost, LiftedStateView next);
  /// How many of these do not hold in the state.
  std::size_t unmet(std::span<const Requirement> requirements, LiftedStateView state);

  MutationCounters counters() const;

 private:
  void load(LiftedStateView state);
  std::vector<LiftedSuccessor> by_reactions(LiftedStateView state);
  bool leads_to_allowed(const Step& step);
  std::vector<LiftedSuccessor> by_solving(LiftedStateView state);

  const Problem& problem_;
  const Engine engine_;
  const MutationStrategy& strategy_;
  Context& context_;
  Simulator simulator_;
  LiftedState loaded_;
  std::vector<Copies> fixed_facts_;
  MutationCounters solver_counters_;
};

}  // namespace retort::planner
