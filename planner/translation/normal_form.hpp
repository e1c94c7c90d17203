// The one form of an action in a problem that is not plain, from which both its rule and its reaction are
// made:
//
// - `present` has the patterns that bind its variables, whose arguments are variables, names and wildcards;
// - `conditions` has all that it tests;
// - `effects` has all that it needs, changes and costs.
#pragma once

#include "planner/input/description.hpp"

namespace retort::planner {

/// Refuses a name where a number must stand. A variable that is computed with passes over names, so it gets
/// the condition that it is a number.
void normalise(Description& description);

/// How many decimal places search should keep of the costs, as far as the numbers that are written tell.
int places_of_costs(const Description& description);

}  // namespace retort::planner
