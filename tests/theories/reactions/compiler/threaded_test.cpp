// Programs with one result, on random data that is large enough for threads, indexes and vector code.

#include <algorithm>
#include <map>
#include <numeric>
#include <random>

#include <gmock/gmock.h>

#include "tests/support/seed.hpp"
#include "tests/theories/reactions/compiler/compiled_stage.hpp"

namespace retort::test {
namespace {

using Numbers = std::vector<std::int64_t>;
using NumberRows = std::vector<Numbers>;

/// Each column is drawn below its limit.
NumberRows random_rows(std::size_t count, const Numbers& limits) {
  std::mt19937_64 random(chosen_seed());
  NumberRows rows(count);
  for (Numbers& row : rows)
    for (const std::int64_t limit : limits) row.push_back(static_cast<std::int64_t>(random() % limit));
  return rows;
}

void expect_on_all_threads(const CompiledStage& stage, const Contents& start, const Contents& end) {
  std::vector<Term> expected;
  end.visit([&](const Row& row) { expected.push_back(row.term(stage.program().terms)); });
  std::ranges::sort(expected, TermLess());
  for (const Setting& setting : {Setting{1}, Setting{2}, Setting{8}, Setting{2, true}}) {
    const CompiledOutcome outcome = stage.run(start, setting);
    EXPECT_TRUE(outcome.run.stable);
    EXPECT_TRUE(outcome.elements == expected)
        << setting.threads << " threads, portable: " << setting.portable;
  }
}

TEST(CompiledThreads, Primes) {
  constexpr std::int64_t limit = 12'000;
  const CompiledStage stage(reaction("x, y", "y", "x % y == 0"));
  std::vector<bool> composite(limit + 1);
  NumberRows primes;
  for (std::int64_t n = 2; n <= limit; ++n) {
    if (!composite[n]) primes.push_back({n});
    for (std::int64_t multiple = 2 * n; multiple <= limit; multiple += n) composite[multiple] = true;
  }
  expect_on_all_threads(stage, {.ranges = {{.first = 2, .last = limit}}}, {{stage.table("", primes)}});
}

TEST(CompiledThreads, ShortestPaths) {
  constexpr std::int64_t nodes = 60;
  const CompiledStage stage(reaction("(u, v, c), (u1, w, d), (w1, v1, e)",
                                     "(u, v, d + e), (u1, w, d), (w1, v1, e)",
                                     "u == u1 and w == w1 and v == v1 and c > d + e"));
  NumberRows edges = random_rows(nodes * nodes, {1, 1, 1000});
  for (std::int64_t i = 0; i < nodes * nodes; ++i) edges[i] = {i / nodes, i % nodes, edges[i][2]};
  NumberRows shortest = edges;
  const auto cost = [&](std::int64_t u, std::int64_t v) -> std::int64_t& {
    return shortest[u * nodes + v][2];
  };
  for (std::int64_t w = 0; w < nodes; ++w)
    for (Numbers& edge : shortest) edge[2] = std::min(edge[2], cost(edge[0], w) + cost(w, edge[1]));
  expect_on_all_threads(stage, {{stage.table("", edges)}}, {{stage.table("", shortest)}});
}

TEST(CompiledThreads, ComponentsWithDenseAndSparseNames) {
  constexpr std::int64_t nodes = 30'000;
  const CompiledStage stage("data D = Label(Int, Int) | Edge(Int, Int)\n" +
                            reaction("Label(v, b), Label(u, a), Edge(s, t)",
                                     "Label(v, a), Label(u, a), Edge(s, t)", "u == s and v == t and a < b"));
  const NumberRows links = random_rows(2 * nodes, {nodes, nodes});
  Numbers least(nodes);
  std::iota(least.begin(), least.end(), 0);
  for (Numbers earlier; std::exchange(earlier, least) != least;)
    for (const Numbers& link : links) least[link[1]] = std::min(least[link[0]], least[link[1]]);
  for (const std::int64_t stride : {1, 1'000'003}) {
    NumberRows edges;
    NumberRows before;
    NumberRows after;
    for (const Numbers& link : links) edges.push_back({link[0] * stride, link[1] * stride});
    for (std::int64_t node = 0; node < nodes; ++node) {
      before.push_back({node * stride, node});
      after.push_back({node * stride, least[node]});
    }
    expect_on_all_threads(stage, {{stage.table("Edge", edges), stage.table("Label", before)}},
                          {{stage.table("Edge", edges), stage.table("Label", after)}});
  }
}

TEST(CompiledThreads, Sorting) {
  const CompiledStage stage(reaction("(i, x), (j, y)", "(i, y), (j, x)", "i < j and x > y"));
  NumberRows rows = random_rows(1000, {1, 300});
  NumberRows sorted = rows;
  std::ranges::sort(sorted);
  for (std::size_t i = 0; i < rows.size(); ++i)
    rows[rows.size() - 1 - i][0] = sorted[i][0] = static_cast<std::int64_t>(i);
  expect_on_all_threads(stage, {{stage.table("", rows)}}, {{stage.table("", sorted)}});
}

TEST(CompiledThreads, MergingIntervals) {
  const CompiledStage stage(reaction("(a, b), (c, d)", "(a, max(b, d))", "a <= c and c <= b"));
  NumberRows intervals = random_rows(20'000, {300'000, 60});
  for (Numbers& interval : intervals) interval[1] += interval[0];
  NumberRows sorted = intervals;
  std::ranges::sort(sorted);
  NumberRows merged;
  for (const Numbers& next : sorted) {
    if (merged.empty() || merged.back()[1] < next[0]) merged.push_back(next);
    merged.back()[1] = std::max(merged.back()[1], next[1]);
  }
  expect_on_all_threads(stage, {{stage.table("", intervals)}}, {{stage.table("", merged)}});
}

TEST(CompiledThreads, SumsByKeyWithFunctionCalls) {
  const CompiledStage stage(
      "data D = In(Int) | Total(Int, Int)\ndigits(n) -> if n == 0 then 0 else n % 10 + digits(n / 10)\n" +
      reaction("In(n)", "Total(digits(n), n)") +
      reaction("Total(j, a), Total(k, b)", "Total(j, a + b)", "j == k"));
  const NumberRows rows = random_rows(20'000, {1'000'000});
  std::map<std::int64_t, std::int64_t> totals;
  for (const Numbers& row : rows) {
    const std::string digits = std::to_string(row[0]);
    totals[std::accumulate(digits.begin(), digits.end(), -'0' * static_cast<std::int64_t>(digits.size()))] +=
        row[0];
  }
  NumberRows expected;
  for (const auto& [key, total] : totals) expected.push_back({key, total});
  expect_on_all_threads(stage, {{stage.table("In", rows)}}, {{stage.table("Total", expected)}});
}

TEST(CompiledThreads, PartsReactOnTheirOwn) {
  const CompiledStage stage(reaction("x, y", "gcd(x, y)"));
  NumberRows rows = random_rows(1000, {1'000'000});
  for (Numbers& row : rows) row[0] *= 42;
  expect_on_all_threads(stage, {{stage.table("", rows)}}, {{stage.table("", {{42}})}});
}

TEST(CompiledThreads, TheFirstPartsFailureIsReported) {
  const CompiledStage stage("loop(n) -> if n > 500 then loop(n + 1) else 1 / (n - 3)\n" +
                            reaction("x", "", "loop(x) < 9"));
  const CompiledOutcome outcome = stage.run({.ranges = {{.first = 1, .last = 1000}}}, {8});
  ASSERT_TRUE(outcome.run.failure);
  EXPECT_THAT(stage.printed(outcome.run.failure->elements), testing::ElementsAre("3"));
  EXPECT_EQ(outcome.stop, StopReason::none);
}

TEST(CompiledThreads, AnUndecidedResultIsRepeatableAndStable) {
  const CompiledStage stage(reaction("x, y", "x + 1", "(x - y) % 4001 == 17"));
  const Contents start{{stage.table("", random_rows(6000, {1'000'000}))}};
  for (const std::size_t threads : {2, 8}) {
    const CompiledOutcome outcome = stage.run(start, {threads});
    EXPECT_TRUE(outcome.elements == stage.run(start, {threads}).elements);
    EXPECT_EQ(outcome.elements.size() + outcome.steps, 6000);
    EXPECT_EQ(stage.run(outcome.elements).steps, 0);
  }
}

}  // namespace
}  // namespace retort::test
