// The planner's table of packed states, by the number of states and the words in each. Search prefetches its
// probes in batches; these come one at a time.

#include <vector>

#include <benchmark/benchmark.h>

#include "planner/search/state_space/state_table.hpp"

namespace retort::planner {
namespace {

void insert_states(StateTable& table, std::int64_t count, std::size_t words) {
  std::vector<Word> packed(words);
  for (std::int64_t i = 0; i < count; ++i) {
    packed.back() = i;
    benchmark::DoNotOptimize(table.insert(packed.data()));
  }
}

void state_insert(benchmark::State& state) {
  Budget budget;
  while (state.KeepRunning()) {
    StateTable table(state.range(1), 0, budget);
    insert_states(table, state.range(0), state.range(1));
  }
  state.SetItemsProcessed(state.iterations() * state.range(0));
}

/// Half of the states that it asks for are there.
void state_lookup(benchmark::State& state) {
  Budget budget;
  StateTable table(state.range(1), 0, budget);
  insert_states(table, state.range(0), state.range(1));
  std::vector<Word> packed(state.range(1));
  constexpr Word stride = 1'000'003;
  while (state.KeepRunning()) {
    packed.back() = (packed.back() + stride) % (2 * state.range(0));
    benchmark::DoNotOptimize(table.find(packed.data()));
  }
  state.SetItemsProcessed(state.iterations());
}

void state_grid(benchmark::internal::Benchmark* suite) {
  suite->ArgNames({"states", "words"})->ArgsProduct({benchmark::CreateRange(1000, 10'000'000, 100), {1, 4}});
}

BENCHMARK(state_insert)->Apply(state_grid);
BENCHMARK(state_lookup)->Apply(state_grid);

}  // namespace
}  // namespace retort::planner
