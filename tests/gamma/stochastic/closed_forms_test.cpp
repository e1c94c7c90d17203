// Stochastic runs against distributions that are known in closed form, with each short cut on and off.

#include <cmath>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/gamma/gamma_support.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::gamma {
namespace {

using testing::HasSubstr;

/// A margin of this many standard errors is passed by chance once in some 100,000 comparisons.
constexpr double margin = 4.5;

/// It does not spell out the multiset, which may have 10^18 elements.
Statistics simulated(const std::string& yaml, Sampling sampling, StochasticSwitches switches = {}) {
  Context context({.seconds = 20}, 1);
  const Loaded loaded = load(context.sources.add("test.yaml", yaml), {}, context);
  const Outcome outcome =
      run(loaded.translation, loaded.contents,
          {.schedule = Schedule::stochastic, .sampling = sampling, .stochastic_switches = switches}, context);
  EXPECT_TRUE(outcome.finished);
  return outcome.statistics.value();
}

Statistics::Estimate at_end(const Statistics& statistics, const std::string& name) {
  return statistics.at_end.at(std::ranges::find(statistics.names, name) - statistics.names.begin());
}

/// The variance's own error is taken as that of a distribution with a kurtosis of up to 9, as the
/// exponential.
void expect_moments(Statistics::Estimate found, std::uint64_t runs, double mean, double variance) {
  const auto count = static_cast<double>(runs);
  EXPECT_NEAR(found.mean, mean, margin * std::sqrt(variance / count));
  EXPECT_NEAR(found.deviation * found.deviation, variance, margin * variance * std::sqrt(8 / count));
}

std::vector<StochasticSwitches> all_settings() {
  std::vector<StochasticSwitches> settings = StochasticSwitches::variants();
  settings.emplace_back();
  return settings;
}

/// The program adds an `X` at a constant total rate, so their number is Poisson's.
void expect_total_rate(const std::string& yaml, double rate) {
  constexpr double firings = 200;
  constexpr std::uint64_t runs = 30;
  for (const StochasticSwitches switches : all_settings()) {
    SCOPED_TRACE(fmt::format("{}\nshort cuts off: {:#x}", yaml, switches.off_bits()));
    expect_moments(at_end(simulated(yaml, {firings / rate, runs}, switches), "X"), runs, firings, firings);
  }
}

std::string one_reaction(const std::string& keys, const std::string& multiset) {
  return fmt::format("reactions: {{r: {{by: X, {}}}}}\nmultiset: {}\n", keys, multiset);
}

TEST(Rates, CopiesAreChosenByBinomials) {
  expect_total_rate(one_reaction("keep: 2 of A, rate: 0.5", "5 of A"), 5);
  expect_total_rate(one_reaction("keep: '3 of A, B', rate: 2", "5 of A, 3 of B"), 60);
  expect_total_rate(one_reaction("keep: 100 of A", "102 of A"), 102 * 101 / 2.0);
  expect_total_rate(one_reaction("keep: 2 of A, rate: 1e-36", "4000000000000000000 of A"), 8);
  expect_total_rate(one_reaction("keep: 'A(x), A(x)'", "3 of A(1), 4 of A(2), A(3)"), 3 + 6);
}

TEST(Rates, EachBindingIsAWay) {
  expect_total_rate(one_reaction("keep: 'A(x), A(y)'", "3 of A(1), 2 of A(2)"), 2 * 6 + 3 + 1);
  expect_total_rate(one_reaction("keep: 'A(_), A(_)'", "A(1..20)"), 20 * 19);
  expect_total_rate(one_reaction("keep: 'A(x), A(y), A(z)'", "3 of A(1), A(2)"), 1 + 3 * 3);
  expect_total_rate(one_reaction("keep: 'Bag({[x | rest]})'", "['2 of Bag({[1, 1, 2]})']"), 4);
  expect_total_rate("functions: \"pick(x) -> x\\npick(x) -> 2\\npick(x) -> 3\"\n" +
                        one_reaction("keep: A(x), let: {y: pick(x)}, rate: y", "A(1), A(2)"),
                    6 + 5);
}

TEST(Rates, GivenDoesNotMultiply) {
  expect_total_rate(one_reaction("keep: A, given: G", "2 of A, 7 of G"), 2);
  expect_total_rate(one_reaction("keep: A(x), given: A(y)", "2 of A(1), 3 of A(2)"), 10);
}

TEST(Rates, FactorsAreDrawnApart) {
  expect_total_rate(
      one_reaction("keep: 'A(x), A(y)', rate: 0.5 * toFloat((x + y) * (x + 1))", "2 of A(1), A(2)"),
      0.5 * (4 + 2 * 6 + 2 * 9));
  expect_total_rate(one_reaction("keep: 'S(x), I(y)', rate: x + y", "S(-1), S(1), I(2)"), 4);
  expect_total_rate(
      one_reaction("keep: 'S(x), I(y)', rate: toFloat(x) * 3.0 / toFloat(y)", "S(1..9), I(1), I(2)"),
      45 * 3 * 1.5);
  expect_total_rate(one_reaction("keep: 'S(x), I(y)', rate: x / y", "S(1..5), I(2)"), 6);
  expect_total_rate(one_reaction("keep: 'S(x), I(y)', rate: x * y", "S(-2), I(-3), I(-1)"), 8);
  expect_total_rate(one_reaction("keep: 'S(x, t), I(y, t)', given: 'Town(t, b), Season(s)', rate: b * s",
                                 "S(1..20, 1..3), I(1..4, 1..2), Town(1, 1), Town(2, 5), Season(2)"),
                    80 * 6 * 2);
  expect_total_rate(one_reaction("keep: 'A(x), A(y)', if: x < y and y % 2 == 0", "A(1..20)"), 100);
  expect_total_rate(one_reaction("keep: 'S(x), I(y)', unless: 'Safe(x), Apart(x, y)'",
                                 "S(1..20), I(1..5), Safe(1..10), Apart(9..12, 1)"),
                    48);
}

TEST(Rates, PrioritySelectsFirst) {
  expect_total_rate(one_reaction("keep: A(x), priority: x / 2, rate: x", "A(2..9)"), 5);
  // None of these can fire, so none holds the last back, or costs it time.
  expect_total_rate(R"yaml(
functions: only(0) -> Z
reactions:
  idle: {keep: A(x), by: Z, rate: 0}
  blocked: {keep: A(x), by: Z, unless: A(1), rate: 0.001}
  valueless: {keep: A(x), by: only(x), rate: 0.001}
  done: {given: A(x), ensure: A(1), rate: 0.001}
  never: {keep: "A(x), A(y)", if: x > y + 100, by: Z, rate: 0.001}
  r: {keep: A(x), by: X, priority: 1}
multiset: A(1..3)
)yaml",
                    3);
}

TEST(Rates, ArrivalsAndDeparturesArePoisson) {
  const std::string yaml = "reactions: {come: {by: X, rate: 2}, go: {replace: X, rate: 0.5}}\n";
  const Statistics found = simulated(yaml, {4, 4000, 0.5});
  ASSERT_EQ(found.times.size(), 9U);
  for (std::size_t i = 0; i < found.times.size(); ++i) {
    const double mean = 4 * (1 - std::exp(-0.5 * found.times[i]));
    expect_moments(found.series[i], found.runs, mean, mean);
  }
}

TEST(Rates, RunsThatHaveEndedKeepTheirCounts) {
  for (const double every : {0.25, 0.0}) {
    const Statistics found = simulated("reactions: {go: {replace: X}}\nmultiset: 10 of X", {{}, 3000, every});
    EXPECT_EQ(found.series.back().mean, 0);
    for (std::size_t i = 0; found.times.at(i) < 3; ++i) {
      const double left = std::exp(-found.times[i]);
      expect_moments(found.series[i], found.runs, 10 * left, 10 * left * (1 - left));
    }
  }
}

TEST(Rates, TheClockGoesOnThroughStages) {
  const Statistics found = simulated(R"yaml(
stages:
  - repeat: 3
    stages: [{there: {replace: A, by: B, rate: 2}}, {back: {replace: B, by: A}}]
  - repeat: stable
    stages: [{there: {replace: A, by: B, rate: 2}}, {back: {replace: B, by: A}}]
multiset: A
)yaml",
                                     {{}, 4000});
  expect_moments(found.end_time, found.runs, 4 * 1.5, 4 * 1.25);
}

TEST(Rates, AHugeRateLeavesNoErrorBehind) {
  expect_total_rate(R"yaml(
reactions:
  slow: {keep: A(x), by: Y, rate: 1e-10}
  fast: {replace: Y, by: X, rate: 1e12}
multiset: A(1..5)
)yaml",
                    5e-10);
}

TEST(Rates, AnAbsenceComesAndGoes) {
  // The gate is open for a quarter of the time.
  const std::string yaml = R"yaml(
reactions:
  shut: {unless: Shut, by: Shut, rate: 300}
  open: {replace: Shut, rate: 100}
  pass: {keep: A(x), unless: Shut, by: X, rate: 50}
multiset: A(1..4)
)yaml";
  for (const StochasticSwitches switches : all_settings())
    EXPECT_NEAR(at_end(simulated(yaml, {20, 4}, switches), "X").mean, 1000, 100) << switches.off_bits();
}

TEST(Rates, AgentsThatAllMeetAreNotListedInPairs) {
  // With k infected the wait is exponential in k (n - k) / n, so the whole takes twice a harmonic number.
  const TrialResult result = try_program(R"yaml(
reactions: {catch: {replace: S(x), keep: I(y), by: I(x), rate: 1.0 / 1000.0}}
multiset: I(1), S(2..1000)
)yaml",
                                         {.run = {.sampling = {.runs = 100}}});
  EXPECT_NEAR(result.outcome.statistics->end_time.mean, 2 * (std::log(999) + 0.578), margin * 1.82 / 10);
  EXPECT_LT(result.outcome.reactions[0].tried, 3 * result.outcome.reactions[0].fired);
}

TEST(Rates, ARunEndsWhenOnlyImpossibleDrawsAreLeft) {
  EXPECT_EQ(stable_multiset("reactions: {r: {replace: 'x, y', by: x + y, rate: 1}}\nmultiset: 1..3000"),
            "4501500");
  EXPECT_EQ(
      stable_multiset("reactions: {r: {replace: x, keep: y, if: x % y == 0, rate: 1}}\nmultiset: 2..30"),
      "2, 3, 5, 7, 11, 13, 17, 19, 23, 29");
}

TEST(Rates, ExtinctSpeciesAreSwept) {
  const TrialResult result = try_program(
      R"yaml(
reactions: {r: {replace: "Count(n), Coin", by: Count(n + 1), rate: 1}}
multiset: Count(0), 50000 of Coin
)yaml",
      {.run = {.explain = true,
               .stochastic_switches = StochasticSwitches().without(StochasticShortCut::factoring)}});
  EXPECT_EQ(result.multisets.front(), "Count(50000)");
  EXPECT_THAT(result.outcome.reactions[0].plan.back(), testing::ContainsRegex("at most [0-9]{1,3} at"));
}

TEST(Rates, WaysThatAreNeverPossibleNeitherFailNorLoop) {
  const std::string yaml = R"yaml(
functions: "spin(x) -> if x == 0 then spin(x) else True"
reactions:
  divide: {keep: "A(x), A(y)", if: 1 / (x - y) > 5, rate: 1}
  negative: {keep: "A(x), A(y)", rate: 0 - 1 + abs(x - y)}
  loop: {keep: "A(x), A(y)", if: spin(x - y) and x > 9}
  guarded: {keep: A(x), unless: A(1), rate: 1 / (x - 1)}
multiset: A(1), A(2)
)yaml";
  for (const StochasticSwitches switches : all_settings())
    EXPECT_EQ(stable_multiset(yaml, {.run = {.stochastic_switches = switches}}), "A(1), A(2)");
}

TEST(Rates, FailuresNameTheReaction) {
  for (const StochasticSwitches switches : all_settings()) {
    const Trial trial{.run = {.stochastic_switches = switches}};
    EXPECT_THAT(
        errors_of("reactions: {r: {replace: 'A(x), B', by: 'A(x - 2), B', rate: x}}\nmultiset: A(3), B",
                  trial),
        HasSubstr("the reaction 'r' failed on A(-1), B: its rate is -1"));
    EXPECT_THAT(
        errors_of("reactions: {r: {keep: A, by: 2000000000000000000 of A, rate: 1}}\nmultiset: A", trial),
        HasSubstr("the reaction 'r' failed on A: an element would have more copies"));
  }
  EXPECT_THAT(
      errors_of("reactions: {r: {replace: 500 of A, rate: 1}, s: {replace: 501 of A}}\nmultiset: 9999 of A"),
      HasSubstr("too large to compare"));
  EXPECT_EQ(stable_multiset("reactions: {r: {replace: 500 of A, rate: 1}}\nmultiset: 10001 of A"), "A");
}

TEST(Rates, EveryStrategyFindsEachWayOnce) {
  const StrategyRegistry registry;
  for (const auto& name : registry.names()) {
    const TrialResult result =
        try_program(one_reaction("keep: 'A(x), A(y)', rate: 1", "3 of A(1), 2 of A(2)"),
                    {.run = {.sampling = {1000}, .strategy = &registry.find(name)}});
    EXPECT_NEAR(at_end(*result.outcome.statistics, "X").mean, 16000, margin * std::sqrt(16000)) << name;
  }
}

}  // namespace
}  // namespace retort::gamma
