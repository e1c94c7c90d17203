// A plan in the form from which the page's script works out the situation at any step. Each text is stored
// once, and so is each different *effect*: a step without the values that it gives to numeric variables. A
// long plan then takes a few bytes for a step, even if it counts `fuel(f)` down.
#pragma once

#include "cli/report/numeric_variables.hpp"

namespace retort::cli {

/// The first steps of the plan, until they have taken about `most_bytes`. Numbers below are places in lists.
///
///   facts       text, and copies at first
///   variables   `names` of its numbers, `texts` around them, and for each its `values`, one after another
///   labels      text
///   effects     label, cost, facts taken and facts given (each followed by its copies), variables updated
///   order       the effect of each step
///   omitted     how many facts that could change, and that these steps leave alone, there was no room for
Json timeline_of(const planner::Problem& problem, const planner::Solution& plan,
                 const NumericVariables& variables, std::size_t most_bytes);

}  // namespace retort::cli
