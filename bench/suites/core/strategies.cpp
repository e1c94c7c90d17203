// Each mutation strategy on one join, by the multiset's size, its share of repeats and the pattern's width.
// The elements are links of a ring, and the pattern asks for every path of `width` links from a given node.

#include "theories/multiset/strategies.hpp"

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "theories/compile.hpp"
#include "theories/reactions/store/store_join.hpp"

namespace retort {
namespace {

/// `swap` makes n²/2 swaps to offer n elements, which for the largest sizes would take hours.
constexpr double seconds_for_a_join = 5;

std::string path_program(std::int64_t width) {
  std::string patterns = "Link(from0, to0)";
  std::string conditions = "from0 == start";
  for (std::int64_t link = 1; link < width; ++link) {
    patterns += fmt::format(", Link(from{0}, to{0})", link);
    conditions += fmt::format(", from{} == to{}", link, link - 1);
  }
  return fmt::format("data Link = Link(Int, Int)\nfollow(start, {{[{} | rest]}}) -> rest <== {}\n", patterns,
                     conditions);
}

void join(benchmark::State& state, const char* strategy) {
  const std::int64_t size = state.range(0);
  const std::int64_t copies = 100 / (100 - state.range(1));
  const std::int64_t nodes = size / copies;
  Context context;
  const auto program = compile(context.sources.add("paths", path_program(state.range(2))), context);
  const Reaction reaction = reactions_of(*program, *program->find("follow"))->front();
  CountedStore store;
  for (std::int64_t node = 0; node < nodes; ++node)
    store.add(
        program->terms.make(*program->find("Link"), {Term::small(node), Term::small((node + 1) % nodes)}),
        copies);

  const StrategyRegistry strategies;
  Budget budget({.seconds = seconds_for_a_join});
  MatchContext matching(*program, store, strategies.find(strategy), budget);
  StoreJoin paths(matching, reaction);
  const auto find_all_from = [&](std::int64_t node) {
    const Term start = Term::small(node % nodes);
    for (paths.start_with_labels({&start, 1}); paths.next();)
      benchmark::DoNotOptimize(paths.bindings().data());
  };
  try {
    find_all_from(0);  // Builds the indexes.
    matching.counters = {};
    constexpr std::int64_t stride = 7919;
    for (std::int64_t node = 0; state.KeepRunning(); node += stride) find_all_from(node);
  } catch (const Stopped&) {
    state.SkipWithError("over the time limit");
  }
  state.counters["mutations"] = {static_cast<double>(matching.counters.mutations),
                                 benchmark::Counter::kAvgIterations};
  state.counters["matches"] = {static_cast<double>(matching.counters.matches),
                               benchmark::Counter::kAvgIterations};
}

void join_grid(benchmark::internal::Benchmark* suite) {
  suite->ArgNames({"size", "repeats%", "width"})
      ->ArgsProduct({benchmark::CreateRange(10, 1'000'000, 10), {0, 50, 90}, {1, 2, 3}})
      ->Unit(benchmark::kMicrosecond);
}

BENCHMARK_CAPTURE(join, swap, "swap")->Apply(join_grid);
BENCHMARK_CAPTURE(join, scan, "scan")->Apply(join_grid);
BENCHMARK_CAPTURE(join, distinct, "distinct")->Apply(join_grid);
BENCHMARK_CAPTURE(join, indexed, "indexed")->Apply(join_grid);

}  // namespace
}  // namespace retort
