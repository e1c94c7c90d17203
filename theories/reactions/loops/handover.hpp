// The routines by which the narrowing machine hands a call to the reaction engines, and may get it back.
#pragma once

#include <mutex>
#include <string>
#include <vector>

#include "theories/reactions/loops/loop_run.hpp"
#include "theories/reactions/loops/reaction_loops.hpp"

namespace retort::loops {

/// What has become of one loop's calls, on all threads.
struct LoopAccount {
  /// Notes one run on the engines.
  void add(EnginesUsed engines, std::uint64_t fired, double seconds);

  std::size_t number = 0;  ///< Its place among a machine's countdowns.
  bool keeps_ranks = false;

  std::mutex mutex;
  LoopReport report;
  EnginesUsed used;
};

struct Handover {
  Pipeline pipeline;
  std::vector<LoopAccount*> accounts;  ///< For each stage.
  LoopOptions options;

  /// Completes the pipeline's delegation, which then refers to this. A `lap` is a loop's call of itself.
  const bytecode::Delegation* delegation(bool is_lap);
};

}  // namespace retort::loops
