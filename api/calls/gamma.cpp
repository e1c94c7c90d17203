// GAMMA through the public interface.

#include <algorithm>
#include <cmath>

#include "api/calls/call.hpp"
#include "engine/language/program/printer.hpp"
#include "engine/tables/sorted.hpp"
#include "gamma/load.hpp"
#include "gamma/output/allowance.hpp"
#include "gamma/run.hpp"

namespace retort::api {
namespace {

/// Whether all of it was spelled. After a time limit or a cancellation, only a moment's worth is.
bool spell_multiset(const retort::Program& program, Contents contents, Context& context,
                    std::vector<std::string>& out) {
  const std::uint64_t size = contents.size();
  const bool was_late = context.budget.must_hurry();
  if (was_late) contents = gamma::Allowance().take(std::move(contents));
  context.budget.reserve(std::min(contents.size(), std::uint64_t{1} << 56) * sizeof(std::string));
  Poller poller = was_late ? Poller() : Poller(context.budget);
  SortedContents(std::move(contents), context.workers, poller).visit([&](const Row& row) {
    poller.poll(row.count);
    out.insert(out.end(), row.count, print(program, row.term(program.terms), {}, poller));
  });
  return out.size() == size;
}

void copy_statistics(const gamma::Statistics& statistics, GammaResult& result) {
  result.time = statistics.end_time.mean;
  result.sample_times = statistics.times;
  for (std::size_t i = 0; i < statistics.names.size(); ++i) {
    const std::string& name = statistics.names[i];
    result.mean[name] = statistics.at_end[i].mean;
    result.deviation[name] = statistics.at_end[i].deviation;
    for (std::size_t at = i; at < statistics.series.size(); at += statistics.names.size()) {
      result.sampled_mean[name].push_back(statistics.series[at].mean);
      result.sampled_deviation[name].push_back(statistics.series[at].deviation);
    }
  }
}

GammaResult run(const gamma::Loaded& loaded, gamma::RunOptions running, const Options& options) {
  Call call(options);
  GammaResult result;
  MutationCounters counters;
  bool finished = false;
  call.run([&] {
    const auto [until, runs, every] = running.sampling;
    const bool has_valid_times =
        until.value_or(0) >= 0 && every.value_or(1) > 0 && std::isfinite(every.value_or(1));
    if (runs == 0 || !has_valid_times)
      refuse({}, "a simulation needs at least one run, an 'until' from 0 up, and a positive 'every'");
    running.strategy = call.strategy();
    gamma::Outcome outcome = gamma::run(loaded.translation, loaded.contents, running, call.context);
    counters = outcome.counters;
    if (outcome.statistics) copy_statistics(*outcome.statistics, result);
    finished = spell_multiset(*loaded.translation.program, std::move(outcome.multisets.front()), call.context,
                              result.multiset) &&
               outcome.finished;
  });
  call.report(result, finished, counters);
  return result;
}

}  // namespace

struct Gamma::Loaded {
  gamma::Loaded program;
  Sources sources;  // Kept for the program's spans.
};

Gamma Gamma::load(const File& yaml, const GammaData& data, const Options& options) {
  gamma::LoadOptions loading{.inputs = data.inputs};
  for (const auto& [name, value] : data.parameters)
    loading.settings.push_back(std::string(name).append("=").append(value));
  Call call(options);
  auto program = call.load([&] { return gamma::load(call.source(yaml), loading, call.context); });
  return Gamma(share(Loaded{std::move(program), std::move(call.context.sources)}));
}

GammaResult Gamma::react(const Options& options) const {
  return run(loaded_->program, {}, options);
}

GammaResult Gamma::simulate(const Simulation& simulation, const Options& options) const {
  const auto [until, runs, every] = simulation;
  return run(loaded_->program, {.schedule = gamma::Schedule::stochastic, .sampling = {until, runs, every}},
             options);
}

}  // namespace retort::api
