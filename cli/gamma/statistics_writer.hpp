// Prints the watched counts of stochastic runs.
#pragma once

#include "cli/gamma/result_format.hpp"
#include "cli/shell/invocation.hpp"
#include "gamma/run.hpp"

namespace retort::cli {

/// Whether the options ask for statistics and no multiset.
bool wants_only_statistics(const Arguments& arguments);

void add_statistics_to_json(const gamma::Statistics& statistics, Invocation& invocation);
/// Writes them in place of a multiset, as a table or CSV, and says how the runs ended.
ExitCode report_statistics(const gamma::Outcome& outcome, const ResultFormat& format, Invocation& invocation);

}  // namespace retort::cli
