// The delete relaxation of an encoding (Bonet and Geffner, 2001): propositions that stay true once they are
// reached.
#pragma once

#include "planner/heuristics/relaxed_dynamics.hpp"

namespace retort::planner {

class Relaxation : public PropositionTable {
 public:
  Relaxation(const Encoding& task, const Budget& budget);
  Relaxation(const Relaxation&) = delete;

  std::size_t operators() const { return preconditions.size(); }
  OperatorId goal_operator() const { return encoding.operators(); }

  /// Lists the propositions that hold in the state, but for the hidden ones. Those follow at no cost.
  void list_true(const Word* state, std::vector<Proposition>& list) const;
  bool is_hidden(Proposition proposition) const { return dynamics && dynamics->is_hidden(proposition); }

  /// By operator: the encoding's, then the one that achieves `goal`, then the free ones for counters, and
  /// last the rules of the dynamics. Each has a precondition. Effects that nothing asks for are left out.
  Rows<Proposition> preconditions;
  Rows<Proposition> effects;

  // By proposition.
  Rows<OperatorId> consumers;
  Rows<OperatorId> achievers;

  std::optional<RelaxedDynamics> dynamics;
  // By operator, if there are dynamics.
  Rows<RelaxedDynamics::Push> pushes;
  std::vector<bool> settles_comparisons;

 private:
  void begin_preconditions(std::span<const Assignment> conditions, std::span<const Range> ranges,
                           std::vector<Proposition>& row);
  void end_preconditions(std::vector<Proposition>& row);
  void add_effects(OperatorId op, std::vector<Proposition>& row);
  void add_pushes();
};

}  // namespace retort::planner
