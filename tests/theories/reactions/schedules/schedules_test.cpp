// What each schedule promises, beyond reaching a stable multiset.

#include <map>

#include <gmock/gmock.h>

#include "tests/gamma/gamma_support.hpp"
#include "tests/theories/reactions/schedules/first_products.hpp"

namespace retort::gamma {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Trial scheduled(Schedule schedule, std::uint64_t seed = 0, std::size_t threads = 1) {
  return {.run = {.schedule = schedule}, .threads = threads, .seed = seed};
}

std::string sum_up_to(int n) {
  return "reactions: {add: {replace: [x, y], by: x + y}}\nmultiset: 1.." + std::to_string(n);
}

TEST(FairSchedule, FiresAReactionThatStaysPossibleBesideEndlessOnes) {
  Trial trial = scheduled(Schedule::fair);
  trial.limits.steps = 50;
  EXPECT_EQ(stable_multiset(R"(
reactions:
  left: {replace: P(x), keep: Go, by: P(x + 1)}
  right: {replace: Q(y), keep: Go, by: Q(y + 1)}
  meet: {replace: [P(x), Q(y)], by: Met, if: x > 3}
multiset: [Go, P(0), Q(0)])",
                            trial),
            "Go, Met");
}

TEST(FairSchedule, GivesEachElementItsTurn) {
  Trial trial = scheduled(Schedule::fair);
  trial.limits.steps = 30;
  const TrialResult result = try_program(
      "reactions: {grow: {replace: [(k, n)], by: [(k, n + 1)]}}\nmultiset: [(1, 0), (2, 0), (3, 0)]", trial);
  EXPECT_FALSE(result.outcome.finished);
  EXPECT_THAT(result.multisets, ElementsAre("(1, 10), (2, 10), (3, 10)"));
}

TEST(FairSchedule, RevisitsOnlyWhatChanged) {
  const TrialResult result = try_program(R"(
stages:
  - link: {replace: n, by: [Label(n, n), Edge(n, n + 1)]}
  - pass: {replace: [Token(u)], keep: [Edge(u, v), Label(v, _)], by: Token(v)}
multiset: [1..5000, Token(1)])",
                                         scheduled(Schedule::fair));
  EXPECT_EQ(result.outcome.reactions[1].fired, 4999U);
  EXPECT_LT(result.outcome.counters.mutations, 50'000U);
}

TEST(RandomSchedule, DrawsEachWayEquallyOften) {
  const std::string reactions = R"(
reactions:
  one: {replace: Go, by: Got(0)}
  many: {replace: Go, keep: [x, y], by: Got(x), if: y == x * 100}
)";
  // The first multiset is served by blind draws, and the second mostly by the list.
  for (const std::string multiset : {"multiset: [Go, 1, 2, 100, 200]", "multiset: [Go, 1..250]"}) {
    const std::map<std::string, int> seen = first_products(reactions + multiset, 600);
    EXPECT_EQ(seen.size(), 3U);
    for (const auto& [product, times] : seen) EXPECT_NEAR(times, 200, 45) << product;
  }
}

TEST(RandomSchedule, FollowsItsSeed) {
  const std::string yaml = "reactions: {subtract: {replace: [x, y], by: x - y}}\nmultiset: 1..200";
  const std::string first = stable_multiset(yaml, scheduled(Schedule::random, 1));
  EXPECT_EQ(stable_multiset(yaml, scheduled(Schedule::random, 1)), first);
  EXPECT_NE(stable_multiset(yaml, scheduled(Schedule::random, 2)), first);
}

TEST(MaximalSchedule, HalvesASumInEachRound) {
  for (const std::size_t threads : {1, 2, 8}) {
    const TrialResult result = try_program(sum_up_to(4096), scheduled(Schedule::maximal, 0, threads));
    EXPECT_THAT(result.multisets, ElementsAre("8390656"));
    EXPECT_EQ(result.outcome.rounds, 12U);
  }
  EXPECT_EQ(try_program(sum_up_to(1), scheduled(Schedule::maximal)).outcome.rounds, 0U);
}

TEST(MaximalSchedule, UsesAKeptElementOnceARound) {
  const TrialResult result =
      try_program("reactions: {cut: {replace: Food, keep: Enzyme}}\nmultiset: [10 of Food, 3 of Enzyme]",
                  scheduled(Schedule::maximal));
  EXPECT_EQ(result.outcome.rounds, 4U);
}

TEST(MaximalSchedule, LosesNothingWhenStoppedInARound) {
  Trial trial = scheduled(Schedule::maximal);
  trial.limits.steps = 1;
  EXPECT_THAT(try_program(sum_up_to(4), trial).multisets, ElementsAre("3, 3, 4"));
}

TEST(Schedules, AgreeOnLargerConfluentPrograms) {
  for (const std::string yaml :
       {"reactions: {sieve: {replace: x, keep: y, if: x % y == 0}}\nmultiset: 2..700",
        R"(
stages:
  - make: {replace: n, by: [(n, n * 37 % 101)], if: n > 0}
  - exchange: {replace: [(i, x), (j, y)], by: [(i, y), (j, x)], if: j == i + 1 and x > y}
multiset: 1..120)"}) {
    const std::string expected = stable_multiset(yaml);
    for (const Schedule schedule : {Schedule::fair, Schedule::random, Schedule::maximal})
      for (const std::size_t threads : {1, 2, 8})
        EXPECT_EQ(stable_multiset(yaml, scheduled(schedule, 0, threads)), expected);
  }
}

TEST(Schedules, GiveBackLargeMultisetsOfEveryForm) {
  const std::string yaml = R"(
reactions: {make: {replace: N(n), by: [(n, -n), A(B(n, C)), [n], show(n), '{n}', C, n, N(n - 1)], if: n > 0}}
multiset: N(60))";
  EXPECT_EQ(stable_multiset(yaml, scheduled(Schedule::fair)),
            stable_multiset(yaml, {.run = {.engine = Engine::narrowing}}));
}

TEST(Schedules, NameAFailingReactionWithItsElements) {
  const std::string yaml =
      "reactions:\n  share: {replace: Cake(c), keep: n, by: Slice(c / n)}\nmultiset: [Cake(8), 0, -50..-1]";
  const std::string once = "reactions:\n  invert: {replace: x, by: Done(1 / (x - 70))}\nmultiset: [1..100]";
  for (const Schedule schedule : {Schedule::automatic, Schedule::fair, Schedule::random, Schedule::maximal})
    EXPECT_THAT(errors_of(once, scheduled(schedule, 0, 2)),
                HasSubstr("test.yaml:2:3: error: the reaction 'invert' failed on 70: division by zero"));
  EXPECT_THAT(errors_of(yaml, {.run = {.all = true}}),
              HasSubstr("the reaction 'share' failed on Cake(8), 0: division by zero"));
  EXPECT_THAT(errors_of(once, {.run = {.engine = Engine::narrowing}}),
              HasSubstr("the reaction 'invert' failed"));
}

TEST(Schedules, ReportAnOverflowOnlyWhereTheReactionMeetsIt) {
  const auto program = [](const std::string& reaction, const std::string& multiset) {
    return "functions: |\n  tame(x) -> True <== x < 1e100\n  tame(x) -> False <== x >= 1e100\nreactions:\n  "
           "r: {" +
           reaction + "}\nmultiset: [A(3.0), A(1e200), A(4.0)" + multiset + "]";
  };
  const std::string behind_a_call = program("replace: A(x), by: B(x), if: tame(x) and x * x > 10.0", "");
  const std::string behind_a_partner =
      program("replace: A(x), keep: K(y), if: x < y and x * x > 10.0", ", K(5.0)");
  const std::string as_a_key = program("replace: [A(x), K(y)], if: x < y and y == x * x", ", K(9.0)");
  const std::string with_no_partner = program("replace: [A(x), K(x)], if: x * x > 1.0", ", K(3.0)");
  const std::string unguarded =
      program("replace: A(x), keep: K(y), if: x * x > 10.0 and tame(x)", ", K(5.0)");
  for (const Trial& trial :
       {scheduled(Schedule::automatic), scheduled(Schedule::fair), scheduled(Schedule::random),
        scheduled(Schedule::maximal), Trial{.run = {.all = true}}}) {
    EXPECT_EQ(stable_multiset(behind_a_call, trial), "A(3.0), A(1e200), B(4.0)");
    EXPECT_EQ(stable_multiset(behind_a_partner, trial), "A(3.0), A(1e200), K(5.0)");
    EXPECT_EQ(stable_multiset(as_a_key, trial), "A(4.0), A(1e200)");
    EXPECT_EQ(stable_multiset(with_no_partner, trial), "A(4.0), A(1e200)");
    EXPECT_THAT(errors_of(unguarded, trial),
                HasSubstr("failed on A(1e200), K(5.0): the result is too large"));
  }
}

TEST(Observer, SeesTheSizeAndTheFiringsOverTime) {
  std::vector<std::pair<std::uint64_t, std::uint64_t>> seen;
  try_program(sum_up_to(20'000),
              {.run = {.observer = [&](const Snapshot& now) { seen.emplace_back(now.size, now.fired[0]); }}});
  EXPECT_EQ(seen.front(), std::pair(20'000UL, 0UL));
  EXPECT_EQ(seen.back(), std::pair(1UL, 19'999UL));
  EXPECT_LT(seen.size(), 2000U);
  for (const auto& [size, fired] : seen) EXPECT_EQ(size + fired, 20'000U);
}

TEST(AllResults, FindsAResultBesideAnEndlessPath) {
  const TrialResult result =
      try_program("reactions: {stop: {replace: 3, by: Done}, grow: {replace: x, by: x + 1}}\nmultiset: 0",
                  {.run = {.all = true}, .limits = {.steps = 2000}});
  EXPECT_FALSE(result.outcome.finished);
  EXPECT_THAT(result.multisets, ElementsAre("Done"));
}

TEST(AllResults, TakesEveryValueOfAFunction) {
  EXPECT_THAT(try_program("functions: |\n  coin -> 0\n  coin -> 1\nreactions: {toss: {replace: Coin, by: "
                          "coin}}\nmultiset: 2 of Coin",
                          {.run = {.all = true}})
                  .multisets,
              ElementsAre("0, 0", "0, 1", "1, 1"));
}

}  // namespace
}  // namespace retort::gamma
