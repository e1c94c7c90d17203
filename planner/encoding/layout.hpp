// Decides which variable holds each fact, from what is known of the facts' counts.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "planner/encoding/encoding.hpp"
#include "planner/encoding/mutex_groups.hpp"

namespace retort::planner {

/// Answers questions about one action at a time, from the groups of facts that exclude each other.
class Mutexes {
 public:
  Mutexes(const std::vector<MutexGroup>& groups, std::size_t facts);

  /// Takes the action's conditions as given. False if they exclude each other.
  bool assume(std::span<const Use> uses);
  /// Whether some other fact that the action needs excludes this one.
  bool rules_out(FactId fact) const;

 private:
  struct Member {
    std::uint64_t assumption = 0;
    FactId fact = 0;
  };

  Rows<std::uint32_t> groups_of_;
  std::vector<Member> needed_;
  std::uint64_t assumption_ = 0;
};

struct Layout {
  /// For a fact that never changes, or whose count makes no difference.
  static constexpr VariableId nowhere = std::numeric_limits<VariableId>::max();

  /// By fact. The value is the one that a choice has while the fact is present.
  std::vector<Assignment> places;
  /// By fact: the count is never higher, or a higher one makes no difference.
  std::vector<Count> bounds;
  /// Not yet given their bits. The largest value of a choice says that none of its facts is present.
  std::vector<Variable> variables;
};

Layout lay_out(const NormalTask& task, const std::vector<MutexGroup>& groups, Preserve preserve,
               PlannerSwitches switches, const Budget& budget);

}  // namespace retort::planner
