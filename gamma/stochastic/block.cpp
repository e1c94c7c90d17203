#include "gamma/stochastic/block.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "gamma/methods.hpp"
#include "theories/reactions/stochastic/process.hpp"
#include "theories/reactions/stochastic/tuning.hpp"

namespace retort::gamma {
namespace {

bool are_same(std::span<const Counted> one, std::span<const Counted> other) {
  absl::flat_hash_map<Term, Tally> surplus;
  for (const auto& [element, count] : one) surplus[element] += count;
  for (const auto& [element, count] : other) surplus[element] -= count;
  return std::ranges::all_of(surplus, [](const auto& entry) { return entry.second == 0; });
}

class Block {
 public:
  Block(const Experiment& experiment, const BlockOrder& order)
      : experiment_(experiment),
        order_(order),
        budget_(experiment.context.budget),
        watches_(experiment.translation, experiment.watched, budget_),
        counts_(experiment.watched.names.size()),
        samples_(experiment.options.sampling, counts_.size()),
        processes_(experiment.plans.size()),
        course_{.random = {0, 0},
                .until = experiment.options.sampling.until.value_or(never),
                .on_alarm = [this](double time) { on_alarm(time); }},
        result_{.moments = Moments(counts_.size())} {
    if (experiment.options.trace && experiment.options.sampling.runs == 1)
      course_.on_firing = [this](Firing firing) {
        spend_steps();
        firing.reaction = experiment_.translation.stages[stage_].origins[firing.reaction];
        experiment_.options.trace(firing);
      };
  }

  BlockResult run() && {
    const double start = budget_.seconds();
    try {
      for (std::uint64_t run = 0; run < order_.runs; ++run) make_run(order_.first_run + run);
    } catch (const Stopped& stopped) {
      result_.stopped_by = stopped.reason;
      if (order_.first_run == 0 && result_.moments.runs() == 0) keep_unfinished();
    } catch (const Error&) {
      result_.failure = std::current_exception();
    }
    spend_steps();
    result_.steps = course_.steps;
    result_.seconds = budget_.seconds() - start;
    report_work();
    return std::move(result_);
  }

 private:
  void make_run(std::uint64_t number) {
    poll();
    course_.random = {experiment_.context.seed, number};
    course_.time = 0;
    course_.alarm = -1;
    samples_.restart();
    current_ = nullptr;
    const bool is_stable = run_steps(experiment_.translation.steps);
    count_watched();
    if (is_stable) samples_.record_last(counts_);
    result_.moments.add_run(samples_, counts_, is_stable ? course_.time : course_.until, is_stable);
    if (number == 0) result_.first_multiset = elements();
  }

  /// False once the run has reached `until`.
  bool run_steps(const std::vector<Step>& steps) {
    return std::ranges::all_of(
        steps, [&](const Step& step) { return step.stage ? run_stage(*step.stage) : run_loop(step); });
  }

  // A pass in which nothing fires would be followed by others like it.
  bool run_loop(const Step& loop) {
    for (std::uint64_t pass = 0; !loop.times || pass < *loop.times; ++pass) {
      const std::uint64_t steps = course_.steps;
      const std::vector<Counted> before = loop.times ? std::vector<Counted>() : elements();
      if (!run_steps(loop.body)) return false;
      if (course_.steps == steps || (!loop.times && are_same(before, elements()))) break;
    }
    return true;
  }

  bool run_stage(std::size_t stage) {
    const RunOptions& options = experiment_.options;
    std::unique_ptr<Process>& process = processes_[stage];
    if (!process)
      process = std::make_unique<Process>(
          experiment_.plans[stage], [this](Term element) { return watches_.group_of(element); },
          strategy_of(options), options.store_switches, budget_);
    if (current_ == nullptr) {
      process->load(experiment_.first_elements);
    } else if (current_ != process.get()) {
      process->load(elements());
    }
    current_ = process.get();
    stage_ = stage;
    try {
      return process->run(course_);
    } catch (const ReactionFailure& failure) {
      report_failure(experiment_.translation, experiment_.translation.stages[stage].origins, failure);
    }
  }

  void on_alarm(double time) {
    if (course_.steps >= course_.quota && time <= course_.until) {
      poll();
      if (course_.steps == order_.most_steps) throw Stopped(StopReason::steps);
      spend_steps();
      course_.quota =
          course_.steps + std::min(tuning::steps_between_reports, order_.most_steps - course_.steps);
    }
    if (samples_.next_time() < time) {
      count_watched();
      samples_.record_before(time, counts_);
    }
    course_.alarm = std::min(samples_.next_time(), course_.until);
  }

  void poll() const {
    budget_.check();
    if (!order_.is_wanted->load(std::memory_order_relaxed)) throw Stopped(StopReason::steps);
  }

  void spend_steps() {
    if (order_.spends_steps) budget_.spend(course_.steps - std::exchange(spent_, course_.steps));
  }

  std::vector<Counted> elements() const {
    if (current_ != nullptr) return current_->network().elements();
    return {experiment_.first_elements.begin(), experiment_.first_elements.end()};
  }

  void count_watched() {
    if (current_ != nullptr) return watches_.count(current_->network().tallies(), counts_);
    std::vector<Tally> tallies;
    for (const auto& [element, count] : experiment_.first_elements) {
      budget_.check();
      const std::size_t group = watches_.group_of(element);
      tallies.resize(std::max(tallies.size(), group + 1));
      tallies[group] += count;
    }
    watches_.count(tallies, counts_);
  }

  void keep_unfinished() {
    if (current_ == nullptr) return;
    count_watched();
    samples_.record_before(std::nextafter(course_.time, never), counts_);
    result_.unfinished.emplace(counts_.size()).add_run(samples_, counts_, course_.time, false);
    result_.first_multiset = elements();
  }

  void report_work() {
    result_.work.resize(processes_.size());
    for (std::size_t stage = 0; stage < processes_.size(); ++stage) {
      if (!processes_[stage]) continue;
      result_.counters += processes_[stage]->counters();
      result_.work[stage].resize(experiment_.plans[stage].reactions.size());
      for (std::size_t i = 0; i < result_.work[stage].size(); ++i) {
        const auto [tried, most_ways, was_factored] = processes_[stage]->usage(i);
        result_.work[stage][i] = {tried, processes_[stage]->fired(i), most_ways, was_factored};
      }
    }
  }

  const Experiment& experiment_;
  const BlockOrder& order_;
  Budget& budget_;
  Watches watches_;
  std::vector<long double> counts_;
  Recorder samples_;
  std::vector<std::unique_ptr<Process>> processes_;  // By stage, once it has been reached.
  const Process* current_ = nullptr;                 // The one that has the multiset, if any has yet.
  std::size_t stage_ = 0;
  Course course_;
  std::uint64_t spent_ = 0;
  BlockResult result_;
};

}  // namespace

BlockResult run_block(const Experiment& experiment, const BlockOrder& order) {
  return Block(experiment, order).run();
}

}  // namespace retort::gamma
