#include "bench/study/trials/trial.hpp"

#include <malloc.h>

#include "bench/study/trials/child.hpp"
#include "bench/study/trials/child_job.hpp"
#include "bench/study/trials/workload.hpp"
#include "engine/base/limits/memory.hpp"

namespace retort::measuring {
namespace {

Limits limits_of_run(const Conditions& conditions) {
  Limits limits = conditions.limits;
  limits.seconds = limits.seconds.value_or(default_seconds);
  return limits;
}

std::unique_ptr<Workload> load_workload(const Job& job, const Grid& grid, Context& context) {
  return std::array{load_planning, load_gamma, load_solving}[static_cast<std::size_t>(job.kind)](job, grid,
                                                                                                 context);
}

/// Each run loads the files anew, so that none finds the terms that an earlier one interned.
Measurement run_repeatedly(const Cell& cell, const Grid& grid, const Conditions& conditions, int channel) {
  const MutationStrategy* strategy =
      cell.mutation == compiled ? nullptr : &conditions.strategies.find(cell.mutation);
  const Limits limits = limits_of_run(conditions);
  Measurement measured{cell};
  for (std::size_t run = 0; run < grid.warmups + grid.repeats; ++run) {
    Context context(limits, cell.threads, conditions.seed);
    std::unique_ptr<Workload> workload;
    {
      const Watch watch(channel);
      workload = load_workload(cell.job, grid, context);
      const double start = context.budget.seconds();
      workload->run(cell, strategy, context);
      if (run >= grid.warmups) measured.timing.samples.push_back(context.budget.seconds() - start);
    }
    context.budget.check();
    if (run > 0) continue;

    measured.peak_memory = peak_memory();
    if (measured.peak_memory > context.budget.memory_limit()) throw Stopped(StopReason::memory);
    measured.work.steps = context.budget.steps();
    workload->examine(measured, limits);
    // What examining used must not count against the next run's limit.
    workload.reset();
    malloc_trim(0);
  }
  return measured;
}

nlohmann::json pack_measurement(const Measurement& measured) {
  const Work& work = measured.work;
  nlohmann::json packed{
      {"method", measured.method},      {"samples", measured.timing.samples},
      {"memory", measured.peak_memory}, {"work", {work.mutations, work.matches, work.duplicates, work.steps}},
      {"result", measured.result},      {"flaw", measured.flaw}};
  if (work.states) packed["states"] = *work.states;
  if (work.reactions) packed["reactions"] = *work.reactions;
  for (const Claim& claim : measured.claims)
    packed["claims"].push_back({claim.subject, claim.value, claim.is_binding});
  return packed;
}

Measurement unpack_measurement(const Cell& cell, nlohmann::json packed) {
  const auto counts = packed["work"].get<std::vector<std::uint64_t>>();
  Measurement measured{.cell = cell, .work = {counts[0], counts[1], counts[2], counts[3]}};
  packed["method"].get_to(measured.method);
  packed["samples"].get_to(measured.timing.samples);
  packed["memory"].get_to(measured.peak_memory);
  packed["result"].get_to(measured.result);
  packed["flaw"].get_to(measured.flaw);
  if (packed.contains("states")) measured.work.states = packed["states"].get<std::uint64_t>();
  if (packed.contains("reactions")) measured.work.reactions = packed["reactions"].get<std::uint64_t>();
  for (const nlohmann::json& claim : packed["claims"])
    measured.claims.push_back(
        {claim[0].get<std::string>(), claim[1].get<std::string>(), claim[2].get<bool>()});
  return measured;
}

Measurement at_limit(const Cell& cell, StopReason reason) {
  if (reason == StopReason::memory) return {.cell = cell, .status = Status::memory, .result = "memory limit"};
  if (reason == StopReason::steps) return {.cell = cell, .status = Status::steps, .result = "step limit"};
  return {.cell = cell, .status = Status::time, .result = "time limit"};
}

}  // namespace

void check_job(const Job& job, const Grid& grid, const Conditions& conditions) {
  const Limits limits = limits_of_run(conditions);
  const auto load = [&](int channel) {
    const Watch watch(channel);
    Context context(limits);
    load_workload(job, grid, context);
    return pack_diagnostics(context.diagnostics.take_warnings());
  };
  const ChildResult child = run_child_job(load, limits, conditions.interruption);
  if (!conditions.on_warning) return;
  for (const Diagnostic& warning : unpack_diagnostics(child.found)) conditions.on_warning(warning);
}

Measurement measure(const Cell& cell, const Grid& grid, const Conditions& conditions) {
  try {
    const auto run = [&](int channel) {
      return pack_measurement(run_repeatedly(cell, grid, conditions, channel));
    };
    ChildResult child = run_child_job(run, limits_of_run(conditions), conditions.interruption);
    return child.stopped == StopReason::none ? unpack_measurement(cell, std::move(child.found))
                                             : at_limit(cell, child.stopped);
  } catch (const Error& error) {
    if (conditions.on_failure) conditions.on_failure(error);
    return {.cell = cell, .status = Status::error, .result = std::string("failed: ") + error.what()};
  }
}

}  // namespace retort::measuring
