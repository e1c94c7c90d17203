// A *block* is some consecutive stochastic runs that one thread makes, each through all the program's steps.
// Its runs share the ways that they find, and blocks share nothing that changes. So what a block gives
// depends only on the seed and on its runs' numbers.
#pragma once

#include <atomic>
#include <deque>
#include <exception>

#include "gamma/run.hpp"
#include "gamma/stochastic/moments.hpp"
#include "gamma/stochastic/watches.hpp"
#include "theories/reactions/stochastic/stage_plan.hpp"

namespace retort::gamma {

/// What all blocks read.
struct Experiment {
  const Translation& translation;
  const RunOptions& options;
  Context& context;
  std::span<const Counted> first_elements;
  const WatchList& watched;
  const std::deque<StagePlan>& plans;  ///< By stage.
};

struct BlockOrder {
  std::uint64_t first_run = 0;
  std::uint64_t runs = 0;
  std::uint64_t most_steps = 0;
  bool spends_steps = false;                     ///< It tells the budget of its steps as it goes.
  const std::atomic<bool>* is_wanted = nullptr;  ///< Once this is false, it may stop.
};

struct BlockResult {
  struct Work {
    std::uint64_t tried = 0;
    std::uint64_t fired = 0;
    std::size_t most_ways = 0;
    bool was_factored = false;
  };

  Moments moments;  ///< Of the runs that ended.
  std::uint64_t steps = 0;
  StopReason stopped_by = StopReason::none;
  std::exception_ptr failure;
  std::vector<std::vector<Work>> work;  ///< By stage, and by its reactions.
  MutationCounters counters;
  double seconds = 0;

  // Of the block that has run 0.
  std::optional<std::vector<Counted>> first_multiset;
  std::optional<Moments> unfinished;  ///< That run, if a limit cut it short.
};

BlockResult run_block(const Experiment& experiment, const BlockOrder& order);

}  // namespace retort::gamma
