// One stage on one multiset, from the reactions to the result.
#pragma once

#include <functional>

#include "engine/base/limits/budget.hpp"
#include "engine/base/threads/workers.hpp"
#include "engine/tables/contents.hpp"
#include "theories/reactions/compiler/options.hpp"
#include "theories/reactions/compiler/runtime/kernel_runner.hpp"

namespace retort::compiled {

struct Job {
  bool counts_steps() const { return budget.steps_left() < UINT64_MAX / 2; }

  const Program& program;
  std::span<const Reaction> reactions;
  const CompiledOptions& options;
  Budget& budget;
};

class Engine {
 public:
  /// It gives up, as if the budget had stopped, once `is_abandoned` says so. It then has no monitor.
  Engine(const Job& job, Workers& workers, std::function<bool()> is_abandoned = {});

  /// As `run_compiled`. With `will_rerun`, a small multiset gets a plan that does not rely on its elements.
  CompiledRun run(Contents& contents, bool will_rerun = false);
  /// Whether it can run again, with the plan and the code that it has.
  bool suits(const Contents& contents) const;

 private:
  void load(Contents contents);
  void start(Contents& contents, bool will_rerun, CompiledRun& run);
  std::uint64_t report_progress(std::optional<std::size_t> reaction, Word tried);
  ReactionFailure failure_of(const Error& cause);

  const Job job_;
  Workers& workers_;
  Globals globals_;
  Ports ports_;
  Stopwatch stopwatch_;
  Worker worker_;
  std::optional<Store> store_;     // Until there is one, the contents are untouched.
  bool is_whole_ = true;           // Not while the elements move.
  std::vector<Reaction> settled_;  // See settings.hpp.
  Plan plan_;
  std::optional<std::vector<Join>> datalog_;  // The joins of a stage that runs as Datalog.
  std::optional<KernelRunner> runner_;
  std::uint64_t planned_rows_ = 0;
  bool can_rerun_ = false;
};

/// Adds the work of another run of the same reactions.
void add_work(CompiledRun& total, const CompiledRun& more);

}  // namespace retort::compiled
