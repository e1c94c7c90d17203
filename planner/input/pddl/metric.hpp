// Turns PDDL's metric into costs: each step costs as much as it makes the metric worse.
//
// Most metrics are a sum of *accumulators*, functions that steps only increase and that nothing reads. An
// increase of one becomes a charge, and the function keeps its first value, so that it does not tell
// situations apart. Whatever else the metric holds is evaluated before and after each step.
#pragma once

#include "engine/base/source/diagnostic.hpp"
#include "planner/input/description.hpp"

namespace retort::planner {

/// The values of functions are among the initial facts. Without a metric, each step costs 1.
void charge_for_metric(const std::optional<Metric>& metric, Description& description);

/// Warns of each function that an action or the goal uses, and that neither `:init` nor an `assign` gives a
/// value.
void warn_of_functions_without_values(const Description& description, Diagnostics& diagnostics);

}  // namespace retort::planner
