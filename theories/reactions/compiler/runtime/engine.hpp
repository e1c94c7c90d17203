// One stage on one multiset, from the reactions to the result.
#pragma once

#include <functional>

#include "engine/base/limits/budget.hpp"
#include "engine/base/threads/workers.hpp"
#include "engine/tables/contents.hpp"
#include "theories/reactions/compiler/options.hpp"

namespace retort::compiled {

struct Job {
  const Program& program;
  std::span<const Reaction> reactions;
  const CompiledOptions& options;
  Budget& budget;
};

/// As `run_compiled`. It gives up, as if the budget had stopped, once `is_abandoned` says so.
CompiledRun run_engine(const Job& job, Contents& contents, Workers& workers,
                       std::function<bool()> is_abandoned = {});

/// Adds the work of another run of the same reactions.
void add_work(CompiledRun& total, const CompiledRun& more);

}  // namespace retort::compiled
