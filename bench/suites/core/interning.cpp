// Making a term that is new, and finding one that exists, by the number of terms in the store.

#include <benchmark/benchmark.h>

#include "engine/language/terms/store.hpp"

namespace retort {
namespace {

void make_terms(TermStore& terms, std::int64_t count) {
  for (std::int64_t i = 0; i < count; ++i)
    benchmark::DoNotOptimize(terms.make(builtin::cons, {Term::small(i), Term::constant(builtin::nil)}));
}

void intern_new(benchmark::State& state) {
  while (state.KeepRunning()) {
    TermStore terms;
    make_terms(terms, state.range(0));
  }
  state.SetItemsProcessed(state.iterations() * state.range(0));
}

void intern_existing(benchmark::State& state) {
  TermStore terms;
  make_terms(terms, state.range(0));
  while (state.KeepRunning()) make_terms(terms, state.range(0));
  state.SetItemsProcessed(state.iterations() * state.range(0));
}

BENCHMARK(intern_new)->ArgName("terms")->RangeMultiplier(10)->Range(1000, 1'000'000);
BENCHMARK(intern_existing)->ArgName("terms")->RangeMultiplier(10)->Range(1000, 1'000'000);

}  // namespace
}  // namespace retort
