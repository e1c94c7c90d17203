// The successors of a state, straight from the unground rules.
#pragma once

#include <vector>

#include "engine/limits/context.hpp"
#include "engine/solving/engine.hpp"
#include "planner/rules/state.hpp"
#include "planner/rules/world.hpp"

namespace retort::planner {

struct RuleSuccessor {
  Term label;
  Cost cost;
  RuleState next;

  bool operator==(const RuleSuccessor&) const = default;
};

class RuleSuccessors {
 public:
  /// `Engine::automatic` matches the reactions on a counted store. Any other engine is given the goal
  /// `execAction(step, situation) == next` for each state.
  RuleSuccessors(const Problem& problem, Engine engine, const MutationStrategy& strategy,
                 PlannerSwitches switches, Context& context);

  /// Each once, in an order that depends on neither the engine nor the strategy.
  std::vector<RuleSuccessor> from(RuleStateView state);
  /// The firing that leads to this successor, which tells the values of its hidden variables.
  Firing firing_between(RuleStateView state, Term label, Cost cost, RuleStateView next);
  MutationCounters counters() const;

 private:
  void load(RuleStateView state);
  std::vector<RuleSuccessor> by_reactions(RuleStateView state);
  std::vector<RuleSuccessor> by_solving(RuleStateView state, std::size_t most);

  const Problem& problem_;
  const Engine engine_;
  const MutationStrategy& strategy_;
  Context& context_;
  World world_;
  RuleState loaded_;
  std::vector<Copies> fixed_facts_;
  MutationCounters solver_counters_;
};

}  // namespace retort::planner
