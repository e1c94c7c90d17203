// What the derived steps and the order of work bring within reach.

#include <gtest/gtest.h>

#include "engine/base/source/diagnostic.hpp"
#include "tests/engine/calculi/harness.hpp"
#include "tests/support/short_cuts.hpp"

namespace retort::test {
namespace {

class DerivedSteps : public testing::TestWithParam<std::tuple<Calculus, const char*>> {
 protected:
  using Answers = std::set<std::string>;

  static Answers first(const std::string& program, const std::string& goal) {
    const Problem problem(program, goal);
    return problem.print(run(problem, {.answers = 1, .steps = 50'000, .checks_steps = false}).answers);
  }

  static Answers all(const std::string& goal) {
    const Problem problem(example("select") + "others({x | xs}) -> xs\n", goal);
    const Findings findings = run(problem, {.steps = 2000});
    EXPECT_TRUE(findings.is_exhausted()) << goal;
    return problem.print(findings.answers);
  }

 private:
  static Findings run(const Problem& problem, Effort effort) {
    effort.strategy = std::get<1>(GetParam());
    return problem.by_calculus(std::get<0>(GetParam()), effort);
  }
};

INSTANTIATE_TEST_SUITE_P(Calculi, DerivedSteps,
                         testing::Combine(testing::Values(Calculus::lncec, Calculus::binding),
                                          testing::Values("swap", "scan", "distinct", "indexed")),
                         [](const auto& each) {
                           return std::string(std::get<0>(each.param) == Calculus::lncec ? "lncec_"
                                                                                         : "binding_") +
                                  std::get<1>(each.param);
                         });

TEST_P(DerivedSteps, FindAPlan) {
  EXPECT_EQ(first(example("blocks"),
                  "execPlan(plan, {[Table(B1), On(B2, B1), On(B3, B2), Clear(B3), Empty]}) == "
                  "{[Table(B3), On(B2, B3), On(B1, B2), Clear(B1), Empty]}"),
            Answers{"plan = [Unstack(B3, B2), Putdown(B3), Unstack(B2, B1), Stack(B2, B3), Pickup(B1), "
                    "Stack(B1, B2)]"});
}

TEST_P(DerivedSteps, FindShortestPaths) {
  EXPECT_EQ(
      first(
          example("paths"),
          "minimizePaths(Graph({[Edge(1, 4, 30), Edge(2, 4, 9), Edge(1, 2, 1), Edge(1, 3, 8), Edge(2, 3, 2), "
          "Edge(3, 4, 3)]})) == g"),
      Answers{"g = Graph({[Edge(1, 2, 1), Edge(1, 3, 3), Edge(1, 4, 6), Edge(2, 3, 2), Edge(2, 4, 5), "
              "Edge(3, 4, 3)]})"});
}

TEST_P(DerivedSteps, EndOnMultisets) {
  EXPECT_EQ(all("{[1, 2, 3]} == {[1, 2, 4]}"), Answers{});
  EXPECT_EQ(all("{[1, 2, 3]} == {[3, 1, 2]}"), Answers{""});
  EXPECT_EQ(all("m == {[A | m]}"), Answers{});
  EXPECT_EQ(all("{[A | m]} == {[B | m]}"), Answers{});
  EXPECT_EQ(all("{[A | m]} == {[B | n]}"), Answers{"m = {[B | _1]}; n = {[A | _1]}"});
  EXPECT_EQ(all("{[x, y]} == {[A, B]}"), (Answers{"x = A; y = B", "x = B; y = A"}));
  EXPECT_EQ(all("draw({[A, B, A]}) == x"), (Answers{"x = A", "x = B"}));
}

TEST_P(DerivedSteps, EndOnSetsOfValues) {
  EXPECT_EQ(all("others({A, B, A}) == s"), (Answers{"s = {A}", "s = {B}", "s = {A, B}"}));
  EXPECT_EQ(all("{x, y} == {A, A}"), Answers{"x = A; y = A"});
  EXPECT_EQ(all("{A, B} == {B, A, B}"), Answers{""});
}

TEST_P(DerivedSteps, EvaluateASharedArgumentOnceForAllRules) {
  EXPECT_EQ(first("", "maximum(range(1, 40)) == x"), Answers{"x = 40"});
}

MutationCounters counters_of(const char* strategy) {
  const Problem problem("data F = P(Int) | Q(Int)\nhas(n, {[P(m) | r]}) -> r <== n == m",
                        "has(2, {[Q(2), P(1), P(1), P(2)]}) == r");
  return problem.by_calculus(Calculus::lncec, {.strategy = strategy}).result.counters;
}

TEST(Picking, CountsWhatEachStrategyDoes) {
  EXPECT_EQ(counters_of("swap").mutations, 4U + 0 + 1 + 2 + 3);
  EXPECT_EQ(counters_of("scan").mutations, 4U);
  EXPECT_EQ(counters_of("distinct").mutations, 3U);
  EXPECT_EQ(counters_of("distinct").duplicates, 1U);
  EXPECT_EQ(counters_of("indexed").mutations, 1U);
  for (const char* strategy : {"swap", "scan", "distinct", "indexed"})
    EXPECT_EQ(counters_of(strategy).matches, 1U);
}

TEST(Picking, FollowsAStrategyOfOnesOwn) {
  struct Backwards final : MutationStrategy {
    std::size_t excess = 0;
    std::optional<std::size_t> next(Elements& elements, std::size_t& cursor) const override {
      if (cursor == elements.size()) return std::nullopt;
      return elements.size() + excess - ++cursor;
    }
  } strategy;
  const Problem problem("draw({[x | xs]}) -> x", "draw({[1, 2, 3]}) == x");
  const auto solve = [&] {
    std::vector<Term> found;
    solve_by_calculus(*problem.program, problem.goal, {strategy}, problem.context, [&](const Answer& answer) {
      found.push_back(answer.values[0]);
      return true;
    });
    return found;
  };
  EXPECT_EQ(solve(), (std::vector{Term::small(3), Term::small(2), Term::small(1)}));
  strategy.excess = 1;
  EXPECT_THROW(solve(), Error);
}

TEST(CalculusShortCuts, EachChangesTheWorkAndNotTheAnswer) {
  const Problem problem(
      "pick({[x | xs]}) -> x\n",
      "pick({[1, 0, 3]}) == x, maximum([x, length([x, x]), 0]) > 2, if x > 1 then True else False, "
      "[1] == [1], y == [x, x]");
  const auto work = [&](CalculusSwitches switches) {
    Trace trace;
    const Findings findings = problem.by_calculus(
        Calculus::lncec,
        {.answers = 1, .checks_steps = false, .derived_steps = switches, .traces_briefly = true}, &trace);
    EXPECT_EQ(problem.print(findings.answers), std::set<std::string>{"x = 3; y = [3, 3]"})
        << switches.off_bits();
    std::string text;
    for (const TracedGoal& each : trace) text += each.text;
    return text;
  };
  FiredShortCuts<CalculusShortCut> fired;
  for (const CalculusSwitches switches : CalculusSwitches::variants())
    fired.compare({}, work({}), switches, work(switches));
  fired.expect_range(CalculusShortCut::passing, CalculusShortCut::diving);
}

}  // namespace
}  // namespace retort::test
