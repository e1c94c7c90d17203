// The propositions of the delete relaxation.
//
// Each value of a choice is one. A counter has one for each bound that some condition puts on it, and two
// more, "raised" and "lowered". An operator that can raise it achieves "raised", from which every lower bound
// follows at no cost. That is never harder than the real task.
#pragma once

#include <map>
#include <tuple>

#include "planner/encoding/encoding.hpp"

namespace retort::planner {

using Proposition = std::uint32_t;

class PropositionTable {
 public:
  static constexpr Proposition always = 0;
  static constexpr Proposition goal = 1;

  explicit PropositionTable(const Encoding& task) : encoding(task), variable_of(2, task.variables.size()) {
    for (const Variable& variable : task.variables) {
      first_.push_back(propositions());
      variable_of.resize(propositions() + (variable.is_counter ? 2 : variable.largest + 1),
                         first_.size() - 1);
    }
  }

  std::size_t propositions() const { return variable_of.size(); }
  Proposition of(Assignment assignment) const { return first_[assignment.variable] + assignment.value; }
  Proposition raised(VariableId counter) const { return first_[counter]; }
  Proposition lowered(VariableId counter) const { return first_[counter] + 1; }

  /// The range has a least count or a most, and not both.
  Proposition add_bound(const Range& range) {
    const auto [place, is_new] =
        bounds_.try_emplace({range.variable, range.least, range.most}, propositions());
    if (is_new) variable_of.push_back(range.variable);
    return place->second;
  }

  /// One that is about no variable, and excludes no other.
  Proposition add_proposition() {
    variable_of.push_back(encoding.variables.size() + propositions());
    return propositions() - 1;
  }

  const Encoding& encoding;
  std::vector<VariableId> variable_of;  ///< By proposition.

 protected:
  std::vector<Proposition> first_;  // By variable.
  std::map<std::tuple<VariableId, Count, Count>, Proposition> bounds_;
};

}  // namespace retort::planner
