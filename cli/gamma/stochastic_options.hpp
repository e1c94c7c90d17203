// What `--until`, `--runs` and `--every` ask of a stochastic run.
#pragma once

#include "cli/shell/invocation.hpp"
#include "gamma/run.hpp"

namespace retort::cli {

/// Refuses options that contradict each other.
gamma::Sampling sampling_of(const Arguments& arguments);

/// Once the program is known: refuses those options unless the run is stochastic, and warns if it ignores
/// rates.
void check_use_of_rates(const gamma::Translation& translation, const gamma::RunOptions& options,
                        Invocation& invocation);

}  // namespace retort::cli
