// What the schedules promise where reactions have absences, priorities and facts, and how much they try.

#include <map>

#include <gmock/gmock.h>

#include "tests/gamma/gamma_support.hpp"
#include "tests/theories/reactions/schedules/first_products.hpp"

namespace retort::gamma {
namespace {

using testing::ElementsAre;

void expect_even(const std::string& yaml, std::size_t ways) {
  const std::map<std::string, int> seen = first_products(yaml, 150 * static_cast<int>(ways));
  EXPECT_EQ(seen.size(), ways) << yaml;
  for (const auto& [product, times] : seen) EXPECT_NEAR(times, 150, 42) << product << " in" << yaml;
}

TEST(EvenDraws, AmongDerivationsAndReactionsWithNoPattern) {
  expect_even(R"y(
reactions:
  derive: {given: "A(x), A(y)", ensure: "P(x, y)"}
  source: {unless: S, by: S}
multiset: 9 of A(1), A(2), P(2, 2))y",
              4);
}

TEST(EvenDraws, AmongTheMatchesOfTheLeastPriority) {
  expect_even(R"y(
reactions:
  own: {replace: A(x), by: Own(x), priority: x / 3}
  plain: {replace: B, by: Plain}
  late: {replace: B, by: Late, priority: 1}
multiset: A(0..8), 5 of B)y",
              4);
}

TEST(EvenDraws, AmongTheMatchesThatARemovalEnables) {
  expect_even(R"y(
reactions:
  open: {replace: Lock}
  take: {replace: A(x), unless: "Lock, Ban(x)", by: Got(x)}
  other: {replace: B, unless: Lock, by: Other}
multiset: Lock, B, A(1..40), Ban(4..40))y",
              4);
}

TrialResult in_rounds(const std::string& yaml, std::uint64_t steps = 1000) {
  return try_program(yaml, {.run = {.schedule = Schedule::maximal}, .limits = {.steps = steps}});
}

TEST(MaximalRounds, ShareWhatIsGivenButNotWhatIsKept) {
  const std::string rest = ": Enzyme, replace: A(x), by: B(x)}}\nmultiset: Enzyme, A(1..5)";
  EXPECT_EQ(in_rounds("reactions: {r: {given" + rest).outcome.rounds, 1U);
  EXPECT_EQ(in_rounds("reactions: {r: {keep" + rest).outcome.rounds, 5U);
}

TEST(MaximalRounds, UseNoFactOfTheirOwn) {
  EXPECT_EQ(in_rounds("reactions: {r: {given: 'R(x), E(x, y)', ensure: R(y)}}\n"
                      "multiset: R(1), E(1, 2), E(1, 3), E(2, 4), E(3, 5), E(5, 6)")
                .outcome.rounds,
            3U);
}

TEST(MaximalRounds, EqualSomeOrderOfSingleFirings) {
  const TrialResult result =
      in_rounds("reactions: {r: {replace: A(x), unless: In(_), by: In(x), priority: x}}\nmultiset: A(1..3)");
  EXPECT_THAT(result.multisets, ElementsAre("A(2), A(3), In(1)"));
}

TEST(MaximalRounds, EndOnlyForAProductThatMustGoFirst) {
  const auto rounds = [](const std::string& priority) {
    return in_rounds(
               "reactions:\n  make: {replace: A(x), by: B(x), priority: x}\n  use: {replace: B(x), "
               "priority: " +
               priority + "}\nmultiset: A(1..4)")
        .outcome.rounds;
  };
  EXPECT_EQ(rounds("9"), 2U);
  EXPECT_EQ(rounds("0"), 5U);
}

TEST(MaximalRounds, FireAMatchThatHoldsNothingOnce) {
  EXPECT_EQ(in_rounds("reactions: {r: {given: A(x), by: B(x)}}\nmultiset: A(1), A(2)", 6).outcome.rounds, 3U);
}

/// A program that should take work in proportion to its parameter `n`.
struct Linear {
  const char* name;
  const char* yaml;
  std::optional<StoreShortCut> needs;
};

const Linear linear_programs[] = {
    {"heap", R"y(
functions: parent(i) -> i / 2
reactions: {down: {keep: "Depth(p, d)", replace: Open(i), by: "Depth(i, d + 1)", if: p == parent(i)}}
multiset: Depth(1, 0), Open(2..n))y"},
    {"heap with the leaves first", R"y(
functions: parent(i) -> -(-i / 2)
reactions: {down: {keep: "Depth(p, d)", replace: Open(i), by: "Depth(i, d + 1)", if: p == parent(i)}}
multiset: Depth(-1, 0), Open(-n..-2))y",
     StoreShortCut::computed_keys},
    {"philosophers", R"y(
reactions:
  take: {replace: "Think(i, m), Fork(i), Fork(j)", by: "Eat(i, m)", if: j == (i + 1) % n and m > 0}
  put: {replace: "Eat(i, m)", by: "Think(i, m - 1), Fork(i), Fork((i + 1) % n)"}
multiset: Think(0..n - 1, 3), Fork(0..n - 1))y"},
    {"successor", R"y(
reactions: {next: {keep: Done(i), replace: Open(j), by: Done(j), if: j == i + 1}}
multiset: Done(1), Open(2..n))y"},
    {"closure of small rings", R"y(
stages:
  - link: {replace: i, by: "Edge(i, i / 5 * 5 + (i + 1) % 5)"}
  - base: {given: "Edge(x, y)", ensure: "Path(x, y)"}
    step: {given: "Path(x, y), Edge(y, z)", ensure: "Path(x, z)"}
multiset: 0..n - 1)y"},
    {"Dijkstra", R"y(
stages:
  - link: {replace: i, by: "Edge(i, (i + 1) % n, 1 + i * 7 % 13), Edge(i, i * 31 % n, 1 + i % 17)"}
  - settle: {replace: "Offer(v, d)", unless: "Distance(v, _)", by: "Distance(v, d)", priority: d}
    spread: {keep: "Distance(u, d)", replace: "Edge(u, v, w)", by: "Offer(v, d + w)", priority: -1}
multiset: 0..n - 1, Offer(0, 0))y"},
    {"jobs and workers", R"y(
reactions:
  start: {replace: "Job(j), Idle(w)", by: "Busy(w, j)", priority: j * 7919 % 10007}
  end: {replace: "Busy(w, j)", by: "Idle(w), Done(j)", priority: 20000}
multiset: Job(1..n), Idle(1..n / 10))y",
     StoreShortCut::leaders},
    {"Huffman", R"y(
reactions: {merge: {replace: "Tree(a), Tree(b)", if: a <= b, by: Tree(a + b), priority: a + b}}
multiset: Tree(1..n))y",
     StoreShortCut::summands},
    {"the longest job for the first machine", R"y(
reactions: {start: {replace: "Job(j), Free(w, t)", by: "Free(w, t + j)", priority: t * 1000 - j}}
multiset: Job(1..n), Free(1..4, 0))y",
     StoreShortCut::summands},
    {"tasks that wait", R"y(
stages:
  - link: {replace: i, by: "Task(i), Waits(i - 1, i)"}
  - start: {replace: Task(t), unless: "Waits(t, _)", by: Done(t)}
    free: {replace: "Waits(t, u)", keep: Done(u)}
multiset: 1..n)y"},
    {"a join that an absence cuts short", R"y(
reactions: {pair: {given: "A(x), B(y)", unless: Ban(x), ensure: "P(x, y)"}}
multiset: A(0..n), Ban(1..n), B(1..n))y",
     StoreShortCut::early_absences},
};

std::uint64_t tries(const std::string& yaml, int n, StoreSwitches switches = {},
                    Schedule schedule = Schedule::fair) {
  const TrialResult result = try_program("parameters: {n: " + std::to_string(n) + "}" + yaml,
                                         {.run = {.schedule = schedule, .store_switches = switches}});
  EXPECT_TRUE(result.outcome.finished) << yaml;
  std::uint64_t sum = 0;
  for (const ReactionReport& report : result.outcome.reactions) sum += report.tried;
  return sum;
}

TEST(FairTries, GrowInProportionToTheData) {
  for (const Linear& program : linear_programs)
    EXPECT_LT(tries(program.yaml, 800), 10 * tries(program.yaml, 100)) << program.name;
}

TEST(FairTries, AreFewerForEachShortCut) {
  for (const Linear& program : linear_programs) {
    if (!program.needs) continue;
    EXPECT_LT(2 * tries(program.yaml, 100), tries(program.yaml, 100, StoreSwitches().without(*program.needs)))
        << program.name;
  }
}

TEST(StoreShortCuts, StrataSpareTheListOfAllWays) {
  const std::string yaml = R"y(
reactions:
  add: {replace: "A(x), A(y)", by: A(x + y)}
  last: {replace: A(x), by: Sum(x), priority: 1}
multiset: A(1..n))y";
  EXPECT_LT(10 * tries(yaml, 100, {}, Schedule::random),
            tries(yaml, 100, StoreSwitches().without(StoreShortCut::strata), Schedule::random));
}

TEST(StoreShortCuts, ARoundFiresEqualMatchesAtOnce) {
  const std::string yaml =
      "\nreactions: {burn: {replace: 'CH4, 2 of O2', by: CO2}}\nmultiset: n of CH4, n of O2";
  EXPECT_LT(tries(yaml, 2000, {}, Schedule::maximal), 50U);
  EXPECT_GT(tries(yaml, 2000, StoreSwitches().without(StoreShortCut::bulk_rounds), Schedule::maximal), 1000U);
}

TEST(SumOfPriorities, GivesWayWhereTheLeastPairMayNotReact) {
  EXPECT_EQ(stable_multiset(R"y(
reactions: {r: {replace: "A(a), B(b)", if: a != b, by: "P(a, b)", priority: 2 * a + b}}
multiset: A(0..2), B(0), B(2), B(5))y",
                            {.run = {.schedule = Schedule::fair}}),
            "P(0, 2), P(1, 0), P(2, 5)");
}

TEST(SumOfPriorities, DoesNotFailOnElementsThatAConditionRulesOut) {
  EXPECT_EQ(stable_multiset(R"y(
reactions: {r: {replace: "A(a), B(b)", if: a > 0, by: "P(a, b)", priority: 6 / a + b}}
multiset: A(0..2), B(1))y",
                            {.run = {.schedule = Schedule::fair}}),
            "A(0), A(1), P(2, 1)");
}

}  // namespace
}  // namespace retort::gamma
