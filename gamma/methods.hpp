// The methods among which `run` chooses.
#pragma once

#include "gamma/run.hpp"

namespace retort::gamma {

/// To one stable multiset, on the compiled engine or the counted store.
Outcome run_stages(const Translation& translation, Contents contents, const RunOptions& options,
                   Context& context);
/// By the rates, once or many times. It is in stochastic/.
Outcome simulate(const Translation& translation, Contents contents, const RunOptions& options,
                 Context& context);
/// To every stable multiset, visiting each state once.
Outcome explore_stages(const Translation& translation, const Contents& contents, const RunOptions& options,
                       Context& context);
/// By solving the goal that `--emit` prints.
Outcome solve_stages(const Translation& translation, Contents contents, const RunOptions& options,
                     Context& context);

const MutationStrategy& strategy_of(const RunOptions& options);

/// What `output` keeps of a multiset, unwrapped. A limit that has come does not cut this short.
Contents as_result(const Translation& translation, Contents contents, Context& context);
/// Adds the reports on instances to those on the user's reactions, whose numbers are `origins`.
void merge_reports(std::span<const std::size_t> origins, std::span<const ReactionReport> reports,
                   Outcome& outcome);

[[noreturn]] void report_failure(const Translation& translation, std::span<const std::size_t> origins,
                                 const ReactionFailure& failure);

}  // namespace retort::gamma
