// Benchmarks through the public interface.

#include "api/include/retort/bench.hpp"

#include "api/calls/call.hpp"
#include "bench/study/grid/run.hpp"

namespace retort::api {

measuring::Study bench(const measuring::Grid& grid, const Options& options) {
  const Options without_limits{.memory = no_limits.memory, .cancel = options.cancel};
  Call call(without_limits);
  const auto warn = [&](const Diagnostic& warning) {
    if (!options.on_warning) return;
    call.call_back(
        [&] { options.on_warning({warning.file, warning.line, warning.column, warning.message}); });
  };
  return call.load([&] {
    StrategyRegistry strategies;
    for (const auto& [name, strategy] : options.strategies) strategies.add(name, strategy);
    return run_study(grid, {.strategies = strategies,
                            .limits = {options.seconds, options.steps, options.memory},
                            .seed = options.seed,
                            .interruption = call.context.budget,
                            .on_warning = warn});
  });
}

}  // namespace retort::api
