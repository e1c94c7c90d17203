// Shares stochastic runs among threads.
//
// The runs are cut into blocks in a way that depends only on their number. Threads take blocks in turn, and
// the results are merged in the blocks' order, so neither they nor their rounding depend on the threads. The
// step limit holds as if the runs came one after another: the block in which it falls is run again, with just
// the steps that are left for it.

#include <cmath>
#include <map>
#include <mutex>

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "engine/language/program/printer.hpp"
#include "gamma/methods.hpp"
#include "gamma/stochastic/block.hpp"
#include "theories/reactions/schedules/store_plan.hpp"
#include "theories/reactions/stochastic/tuning.hpp"

namespace retort::gamma {
namespace {

class Ensemble {
 public:
  explicit Ensemble(const Experiment& experiment)
      : experiment_(experiment),
        budget_(experiment.context.budget),
        runs_(experiment.options.sampling.runs),
        blocks_(std::max(std::min(runs_, tuning::least_blocks),
                         static_cast<std::uint64_t>(std::sqrt(static_cast<double>(runs_))))),
        most_steps_(budget_.steps_left()),
        // Otherwise a block may take steps that turn out not to count.
        spends_at_once_(blocks_ == 1 || most_steps_ + budget_.steps() == UINT64_MAX),
        sum_{.moments = Moments(experiment.watched.names.size())} {}

  BlockResult run() && {
    Workers& workers = experiment_.context.workers;
    workers.run(std::min<std::uint64_t>(workers.count(), blocks_), [&](std::size_t) { work(); });
    if (is_overdrawn_) {
      is_wanted_ = true;
      merge(run_block(experiment_, order_for(merged_)));
    }
    if (sum_.failure) std::rethrow_exception(sum_.failure);
    return std::move(sum_);
  }

 private:
  void work() {
    std::unique_lock lock(mutex_);
    while (is_wanted_ && next_ < blocks_) {
      const std::uint64_t block = next_++;
      const BlockOrder order = order_for(block);
      lock.unlock();
      BlockResult result = run_block(experiment_, order);
      lock.lock();
      waiting_.emplace(block, std::move(result));
      merge_waiting();
    }
  }

  BlockOrder order_for(std::uint64_t block) const {
    const auto first_of = [&](std::uint64_t one) {
      return static_cast<std::uint64_t>(static_cast<__uint128_t>(runs_) * one / blocks_);
    };
    return {first_of(block), first_of(block + 1) - first_of(block), most_steps_ - sum_.steps, spends_at_once_,
            &is_wanted_};
  }

  void merge_waiting() {
    while (is_wanted_ && waiting_.contains(merged_)) {
      BlockResult result = std::move(waiting_.extract(merged_).mapped());
      is_overdrawn_ = result.steps > most_steps_ - sum_.steps;
      if (!is_overdrawn_) merge(std::move(result));
      if (is_overdrawn_ || sum_.failure || sum_.stopped_by != StopReason::none) is_wanted_ = false;
    }
  }

  void merge(BlockResult result) {
    if (!spends_at_once_) budget_.spend(result.steps);
    if (merged_++ == 0) {
      sum_ = std::move(result);
      return;
    }
    sum_.moments.add(result.moments);
    sum_.steps += result.steps;
    sum_.stopped_by = result.stopped_by;
    sum_.failure = result.failure;
    sum_.counters += result.counters;
    sum_.seconds += result.seconds;
    for (std::size_t stage = 0; stage < result.work.size(); ++stage) {
      sum_.work[stage].resize(std::max(sum_.work[stage].size(), result.work[stage].size()));
      for (std::size_t i = 0; i < result.work[stage].size(); ++i) {
        BlockResult::Work& sum = sum_.work[stage][i];
        const BlockResult::Work& more = result.work[stage][i];
        sum = {sum.tried + more.tried, sum.fired + more.fired, std::max(sum.most_ways, more.most_ways),
               sum.was_factored || more.was_factored};
      }
    }
  }

  const Experiment& experiment_;
  Budget& budget_;
  const std::uint64_t runs_;
  const std::uint64_t blocks_;
  const std::uint64_t most_steps_;
  const bool spends_at_once_;

  std::mutex mutex_;
  std::atomic<bool> is_wanted_ = true;
  std::uint64_t next_ = 0;
  std::uint64_t merged_ = 0;
  bool is_overdrawn_ = false;  // The block after those merged took more steps than were left.
  std::map<std::uint64_t, BlockResult> waiting_;
  BlockResult sum_;
};

void explain(const Experiment& experiment, const ReactionPlan& plan, const BlockResult::Work& work,
             ReactionReport& report) {
  const Translation& translation = experiment.translation;
  const auto describe = [&](Term part) {
    return print(*translation.program, translation.unwrap(part), plan.reaction->variables);
  };
  if (!work.was_factored) {
    if (!plan.is_ground)
      explain_on_store(*translation.program, *plan.reaction, strategy_of(experiment.options), describe,
                       report);
    report.tries_every_pair = report.tries_every_pair && !plan.factoring;
    report.plan.push_back(fmt::format("its ways are listed: at most {} at a time", work.most_ways));
    return;
  }
  std::string key;
  for (const std::size_t variable : plan.factoring->key)
    key += (key.empty() ? ", for each " : " and ") + plan.reaction->variables[variable];
  report.plan.push_back(fmt::format("its factors are drawn apart{}:", key));
  for (const Factor& factor : plan.factoring->factors) {
    std::string patterns;
    for (const Term pattern : factor.search.patterns())
      patterns += (patterns.empty() ? "  " : ", ") + describe(pattern);
    report.plan.push_back(std::move(patterns));
  }
}

// Reading the clock would cost more than a step, so the time is shared out by tries and firings.
void report_work(const Experiment& experiment, const BlockResult& sum, Outcome& outcome) {
  double all = 0;
  for (const auto& stage : sum.work)
    for (const BlockResult::Work& work : stage) all += static_cast<double>(work.tried + work.fired);
  for (std::size_t stage = 0; stage < sum.work.size(); ++stage) {
    std::vector<ReactionReport> reports(sum.work[stage].size());
    for (std::size_t i = 0; i < reports.size(); ++i) {
      const BlockResult::Work& work = sum.work[stage][i];
      reports[i] = {work.tried, work.fired,
                    sum.seconds * static_cast<double>(work.tried + work.fired) / std::max(all, 1.0)};
      if (experiment.options.explain)
        explain(experiment, experiment.plans[stage].reactions[i], work, reports[i]);
    }
    merge_reports(experiment.translation.stages[stage].origins, reports, outcome);
  }
  outcome.counters = sum.counters;
}

std::vector<Counted> elements_of(const Contents& contents, TermStore& terms, const Budget& budget) {
  std::vector<Counted> elements;
  contents.visit([&](const Row& row) {
    budget.check();
    elements.push_back({row.term(terms), row.count});
  });
  return elements;
}

void run_all(const Translation& translation, Contents& contents, const RunOptions& options, Context& context,
             Outcome& outcome) {
  const std::vector<Counted> elements = elements_of(contents, translation.program->terms, context.budget);
  const WatchList watched(translation, elements);
  std::deque<StagePlan> plans;
  for (const Stage& stage : translation.stages)
    plans.emplace_back(*translation.program, stage.reactions, options.stochastic_switches, context.budget);
  const Experiment experiment{translation, options, context, elements, watched, plans};

  BlockResult sum = Ensemble(experiment).run();
  report_work(experiment, sum, outcome);
  if (sum.first_multiset) {
    contents = {.counted = *std::move(sum.first_multiset)};
    outcome.statistics = sum.unfinished.value_or(sum.moments).statistics(options.sampling, !sum.unfinished);
    outcome.statistics->names = watched.names;
  }
  if (sum.stopped_by != StopReason::none) throw Stopped(sum.stopped_by);
}

}  // namespace

Outcome simulate(const Translation& translation, Contents contents, const RunOptions& options,
                 Context& context) {
  assert(options.sampling.runs > 0);
  context.budget.enter_phase("reacting", "reactions");
  Outcome outcome{.engine = "stochastic",
                  .reactions = std::vector<ReactionReport>(translation.reactions.size()),
                  .statistics = Statistics()};
  try {
    run_all(translation, contents, options, context, outcome);
    outcome.finished = true;
  } catch (const Stopped& stopped) {
    context.budget.stop(stopped.reason);
  }
  outcome.multisets.push_back(as_result(translation, std::move(contents), context));
  return outcome;
}

}  // namespace retort::gamma
