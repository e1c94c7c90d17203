// The delete relaxation of an encoding (Bonet and Geffner, 2001): propositions that stay true once they are
// reached.
//
// Each value of a choice is a proposition. A counter has one for each bound that some condition puts on
// it, and two more, "raised" and "lowered". An operator that can raise it achieves "raised", from which
// every lower bound follows at no cost. That is never harder than the real task.
#pragma once

#include <map>
#include <vector>

#include "planner/encoding/encoding.hpp"

namespace retort::planner {

using Proposition = std::uint32_t;

class Relaxation {
 public:
  static constexpr Proposition always = 0;
  static constexpr Proposition goal = 1;

  Relaxation(const Encoding& task, const Budget& budget);

  std::size_t propositions() const { return variable_of.size(); }
  std::size_t operators() const { return preconditions.size(); }
  OperatorId goal_operator() const { return encoding.operators(); }
  Proposition of(Assignment assignment) const { return first_[assignment.variable] + assignment.value; }
  Proposition raised(VariableId counter) const { return first_[counter]; }
  Proposition lowered(VariableId counter) const { return first_[counter] + 1; }

  /// Lists the propositions that hold in the state.
  void list_true(const Word* state, std::vector<Proposition>& list) const;

  const Encoding& encoding;
  /// By operator: the encoding's, then the one that achieves `goal`, then the free ones for counters.
  /// Each has a precondition. Effects that nothing asks for are left out.
  Rows<Proposition> preconditions;
  Rows<Proposition> effects;
  // By proposition.
  Rows<OperatorId> consumers;
  Rows<OperatorId> achievers;
  std::vector<VariableId> variable_of;

 private:
  using Bound = std::tuple<VariableId, Count, Count>;

  Proposition add_bound(const Bound& bound);
  void add_preconditions(std::span<const Assignment> conditions, std::span<const Range> ranges,
                         std::vector<Proposition>& row);
  void add_effects(OperatorId op, std::vector<Proposition>& row);

  std::vector<Proposition> first_;  // By variable.
  std::map<Bound, Proposition> bounds_;
};

}  // namespace retort::planner
