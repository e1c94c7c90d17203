// Finds groups of facts whose total count no action raises, such as the places where one block may be.
#pragma once

#include <vector>

#include "planner/encoding/uses.hpp"

namespace retort::planner {

struct Group {
  absl::InlinedVector<FactId, 4> facts;
  /// The most that their counts ever add up to. If it is 1, the facts exclude each other.
  Count total = 0;
};

/// `atoms` may be empty. Takes a bounded amount of work, so it may miss groups; those it gives are proved.
std::vector<Group> find_groups(const NormalTask& task, const std::vector<Atom>& atoms, const Budget& budget);

}  // namespace retort::planner
