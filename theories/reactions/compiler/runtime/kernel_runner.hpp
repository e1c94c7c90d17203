// What both schedulers run kernels with.
#pragma once

#include "theories/reactions/compiler/code/worker.hpp"
#include "theories/reactions/compiler/options.hpp"
#include "theories/reactions/compiler/runtime/kernel_cache.hpp"
#include "theories/reactions/compiler/runtime/stopwatch.hpp"

namespace retort::compiled {

struct KernelRunner {
  KernelRunner(const Plan& planned, Store& rows, Ports& words, Worker& own, Workers& threads,
               Stopwatch& clock, bool portable)
      : plan(planned),
        store(rows),
        ports(words),
        worker(own),
        workers(threads),
        stopwatch(clock),
        kernels(own, planned, rows, words, threads, portable) {}

  bool is_on(CompiledShortCut short_cut) const { return plan.switches.is_on(short_cut); }
  /// Sorts or indexes the rows that were loaded. Only those of streamed relations still wait afterwards.
  void prepare();
  /// Throws what the kernel has failed with.
  void execute(const Routine& kernel);
  /// Throws an `Error` with no reaction's elements if a computed column has failed.
  void check_keys();

  const Plan& plan;
  Store& store;
  Ports& ports;
  Worker& worker;
  Workers& workers;
  Stopwatch& stopwatch;
  KernelCache kernels;
};

}  // namespace retort::compiled
