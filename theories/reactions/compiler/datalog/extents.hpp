// The limits of the integers that a Datalog program can put into each column.
#pragma once

#include "theories/reactions/compiler/columns/store.hpp"
#include "theories/reactions/compiler/plan/plan.hpp"

namespace retort::compiled {

/// By relation and column. A value that a rule only copies stays within the limits of each column that it is
/// found in; one that a rule computes has none.
std::vector<std::vector<Extent>> reachable_extents(const Plan& plan, Store& store);

}  // namespace retort::compiled
