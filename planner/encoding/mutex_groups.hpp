// Invariant synthesis (Helmert, 2009) finds *mutex groups*: sets of facts whose total count no action raises,
// such as the places where one block may be. A candidate names some predicates, and is repaired by adding one
// wherever an action threatens it. A group is kept only once it is checked on the ground actions, so a poor
// candidate costs nothing but time.
#pragma once

#include <vector>

#include "planner/encoding/uses.hpp"

namespace retort::planner {

struct MutexGroup {
  absl::InlinedVector<FactId, 4> facts;
  /// The most that their counts ever add up to. If it is 1, the facts exclude each other.
  Count total = 0;
};

/// `atoms` may be empty. Takes a bounded amount of work, so it may miss groups; those it gives are proved.
std::vector<MutexGroup> find_mutex_groups(const NormalTask& task, const std::vector<Atom>& atoms,
                                          const Budget& budget);

}  // namespace retort::planner
