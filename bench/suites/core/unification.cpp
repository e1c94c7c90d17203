// Every solution of one equation on the narrowing machine, by the number of elements on a side. The time
// includes turning the goal into the machine's code.

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "engine/language/elaboration/elaborate.hpp"
#include "engine/language/syntax/parser.hpp"
#include "engine/narrowing/search/narrowing.hpp"
#include "theories/compile.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort {
namespace {

/// `x0, x1, x2` for the prefix `x`.
std::string numbered(const char* prefix, std::int64_t first, std::int64_t count) {
  std::string items;
  for (std::int64_t i = 0; i < count; ++i)
    items += fmt::format("{}{}{}", i > 0 ? ", " : "", prefix, first + i);
  return items;
}

std::string lists(std::int64_t size) {
  return fmt::format("[{}] == [{}]", numbered("x", 0, size), numbered("", 0, size));
}

std::string multiset_member(std::int64_t size) {
  return fmt::format("{{[x | rest]}} == {{[{}]}}", numbered("", 0, size));
}

std::string open_multisets(std::int64_t size) {
  return fmt::format("{{[{} | xs]}} == {{[{} | ys]}}", numbered("", 0, size), numbered("", size / 2, size));
}

std::string set_member(std::int64_t size) {
  return fmt::format("{{x | _}} == {{{}}}", numbered("", 0, size));
}

void unify(benchmark::State& state, std::string (*equation)(std::int64_t)) {
  Context context({}, 1);
  const auto program = compile(syntax::Module(), context);
  const Source& text = context.sources.add("goal", equation(state.range(0)));
  const Goal goal = elaborate_goal(*program, syntax::parse_expressions(Excerpt(text)));
  double answers = 0;
  while (state.KeepRunning())
    solve_by_narrowing(*program, goal, {default_strategy()}, context,
                       [&](const Answer&) { return ++answers > 0; });
  state.counters["answers"] = {answers, benchmark::Counter::kAvgIterations};
}

void unification_sizes(benchmark::internal::Benchmark* suite) {
  suite->ArgName("size")->RangeMultiplier(10)->Range(10, 1000)->Unit(benchmark::kMicrosecond);
}

BENCHMARK_CAPTURE(unify, lists, lists)->Apply(unification_sizes);
BENCHMARK_CAPTURE(unify, multiset_member, multiset_member)->Apply(unification_sizes);
BENCHMARK_CAPTURE(unify, open_multisets, open_multisets)->Apply(unification_sizes);
BENCHMARK_CAPTURE(unify, set_member, set_member)->Apply(unification_sizes);

}  // namespace
}  // namespace retort
