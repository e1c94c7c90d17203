// The three methods among which `run` chooses.
#pragma once

#include "gamma/run.hpp"

namespace retort::gamma {

/// To one stable multiset, on the compiled engine or the counted store.
Outcome run_stages(const Translation& translation, Contents contents, const RunOptions& options,
                   Context& context);
/// To every stable multiset, visiting each state once.
Outcome explore_stages(const Translation& translation, const Contents& contents, const RunOptions& options,
                       Context& context);
/// By solving the goal that `--emit` prints.
Outcome solve_stages(const Translation& translation, Contents contents, const RunOptions& options,
                     Context& context);

const MutationStrategy& strategy_of(const RunOptions& options);

/// Adds the reports on a stage's instances to those on the user's reactions.
void merge_reports(const Stage& stage, std::span<const ReactionReport> reports, Outcome& outcome);

[[noreturn]] void report_failure(const Translation& translation, const Stage& stage,
                                 const ReactionFailure& failure);

}  // namespace retort::gamma
