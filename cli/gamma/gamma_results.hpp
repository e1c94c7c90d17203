// Prints what `retort gamma` found.
#pragma once

#include "cli/gamma/result_format.hpp"
#include "cli/shell/invocation.hpp"
#include "gamma/run.hpp"

namespace retort::cli {

/// One line of `--trace`.
std::string describe_firing(const gamma::Translation& translation, const Firing& firing, std::uint64_t step);
std::string describe_long_scan(const gamma::Translation& translation, std::size_t reaction,
                               std::uint64_t tried);
/// The JSON's `status`.
const char* status_of(const gamma::Outcome& outcome);

void report_plans(const gamma::Translation& translation, const gamma::Outcome& outcome,
                  Invocation& invocation);
void report_counters(const gamma::Translation& translation, const gamma::Outcome& outcome,
                     Invocation& invocation);

/// Writes the multisets, as text, CSV or JSON, and says how the run ended.
ExitCode report_multisets(const Program& program, gamma::Outcome outcome, const ResultFormat& format,
                          Invocation& invocation);

}  // namespace retort::cli
