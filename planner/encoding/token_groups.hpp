// Finds mutex groups by following tokens: facts that actions trade one for one. This needs no predicates, and
// takes linear time however many different facts a token passes through. The trades only suggest a group: it
// is kept if no action at all raises its total.
#pragma once

#include <vector>

#include "planner/encoding/mutex_groups.hpp"

namespace retort::planner {

/// Adds groups for facts that none of the given ones shows to exclude others.
void add_token_groups(const NormalTask& task, std::vector<MutexGroup>& groups, const Budget& budget);

}  // namespace retort::planner
