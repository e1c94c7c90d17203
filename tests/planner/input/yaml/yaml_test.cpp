#include <gmock/gmock.h>

#include "tests/planner/trial.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::planner::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::string yaml_problem(const std::string& actions, const std::string& initial, const std::string& goal) {
  return "actions: {" + actions + "}\ninitial: " + initial + "\ngoal: " + goal + '\n';
}

constexpr const char* counter =
    "up: {with: n, takes: v(n), gives: v(n + 1)}, twice: {with: n, takes: v(n), gives: v(2 * n)}";

TEST(PlanningYaml, NamesStayAsTyped) {
  Trial trial(yaml_problem(
      "go-to(x): {with: y, takes: at(y), needs: [way(y, x)], gives: at(x)}",
      "at(no), way(no, 007), way(007, 7), way(7, 東京), way(東京, True), way(True, true), way(true, if)",
      "at(if)"));
  EXPECT_EQ(trial.cheapest(), "go-to(007) go-to(7) go-to(東京) go-to(True) go-to(true) go-to(if)");
}

TEST(PlanningYaml, NullLeavesAKeyOut) {
  Trial trial(R"({"domain": null, "objects": null, "exact": null, "initial": ["a"], "goal": ["b"],
    "actions": {"go": {"takes": ["a"], "needs": null, "if": null, "cost": null, "gives": ["b"]}}})");
  EXPECT_EQ(trial.cheapest(), "go");
  EXPECT_THAT(trial.warnings(), IsEmpty());
  EXPECT_EQ(Trial(yaml_problem("go: {gives: null}", "[]", "null")).cheapest(), "go");
}

TEST(PlanningYaml, ACommentAfterACostStartsWithAHash) {
  EXPECT_THAT(refusal_of(yaml_problem("go: {gives: b, cost: 2 // minutes}", "a", "b")),
              HasSubstr("1:34: unexpected //: in YAML a comment starts with '#'"));
}

TEST(PlanningYaml, OneCopyNeverFillsTwoPatterns) {
  const std::string pair = "pair: {with: [x, y], takes: sock(x), needs: sock(y), gives: done}";
  EXPECT_EQ(Trial(yaml_problem(pair, "sock(a)", "done")).plan().status, SearchStatus::unsolvable);
  EXPECT_EQ(Trial(yaml_problem(pair, "2 of sock(a)", "done")).cheapest(), "pair");
  const std::string look = "look: {with: [x, y], needs: [sock(x), sock(y)], gives: done}";
  EXPECT_EQ(Trial(yaml_problem(look, "sock(a)", "done")).plan().status, SearchStatus::unsolvable);
}

TEST(PlanningYaml, ForbidsLooksAtWhatIsTakenToo) {
  const std::string eat = "eat(x): {takes: food(x), forbids: food(bad), gives: fed}";
  EXPECT_EQ(Trial(yaml_problem(eat, "food(bad)", "fed")).plan().status, SearchStatus::unsolvable);
  EXPECT_EQ(Trial(yaml_problem(eat, "food(bad)", "fed")).plan({.engine = Engine::narrowing}).status,
            SearchStatus::unsolvable);
}

TEST(PlanningYaml, UnboundVariablesRangeOverTheirType) {
  const std::string link = "'link(a, b)': {types: {a: town, b: town}, takes: wire, gives: [linked(a, b)]}";
  Trial typed("objects: {town: [x, y], other: [z]}\n" + yaml_problem(link, "wire", "linked(x, x)"));
  EXPECT_EQ(typed.cheapest(), "link(x, x)");
  EXPECT_EQ(count_states(typed.problem, {}, typed.context).effort.search.states, 5U);

  // The 5 stands in another place than the variable does, so it is no object for it.
  Trial untyped(yaml_problem("go(x): {takes: ticket, gives: at(x)}", "ticket, fuel(5), town(a)", "at(1)"));
  EXPECT_EQ(count_states(untyped.problem, {}, untyped.context).effort.search.states, 3U);
}

TEST(PlanningYaml, ArithmeticMeetsOnlyTheNumbersOfAMixedArgument) {
  const std::string down = "down(n): {takes: v(n), if: n > 0, gives: v(if n == 1 then done else n - 1)}";
  EXPECT_EQ(Trial(yaml_problem(down, "v(red), v(2)", "v(done), v(red)")).cheapest(), "down(2) down(1)");
}

TEST(PlanningYaml, NeededFactsMayComputeTheirArguments) {
  const std::string right =
      "right(x): {takes: at(x), needs: cell(x + 1), forbids: wall(x + 1), gives: at(x + 1)}";
  EXPECT_EQ(Trial(yaml_problem(right, "at(-1), cell(0), cell(1)", "at(1)")).cheapest(), "right(-1) right(0)");
}

TEST(PlanningYaml, DecimalCostsAreExact) {
  Trial trial(yaml_problem("a: {gives: x, cost: 0.1}, b(n): {needs: p(n), gives: y, cost: n + 1}", "p(2)",
                           "2 of x, y"));
  EXPECT_EQ(trial.problem.cost_decimals, 1);
  EXPECT_EQ(trial.plan().plans.at(0).cost, 32);
}

TEST(PlanningYaml, LargeCountsAreCounted) {
  Trial trial(yaml_problem("buy: {takes: 20000 of coin, gives: car}", "59999 of coin", "2 of car"));
  EXPECT_EQ(trial.cheapest(), "buy buy");
  EXPECT_EQ(
      count_states(trial.problem, {.strategy = &default_strategy()}, trial.context).effort.search.states, 3U);
}

TEST(PlanningYaml, UnboundedIntegersAreSearchedAsARegisterOrOnTheRules) {
  Trial trial(yaml_problem(counter, "v(1)", "v(6)"));
  EXPECT_EQ(trial.plan().effort.method, Method::ground);
  EXPECT_EQ(Trial(yaml_problem(counter, "v(1), v(2)", "v(6)")).plan().effort.method, Method::rules);
  EXPECT_THAT(trial.cheapest(2), testing::UnorderedElementsAre("up up twice", "twice up twice"));
}

TEST(PlanningYaml, EveryEngineFindsTheSamePlan) {
  const std::string fly =
      "fly(to): {with: [from, n], needs: [way(from, to, n)], takes: at(from), gives: at(to), cost: n}";
  for (const Engine engine : {Engine::narrowing, Engine::binding, Engine::lncec}) {
    Trial trial(yaml_problem(fly, "at(a), way(a, c, 9), way(a, b, 2), way(b, c, 3)", "at(c)"));
    const PlanResult result = trial.plan({.engine = engine});
    EXPECT_EQ(trial.spell(result.plans.at(0)), "fly(b) fly(c)");
    EXPECT_GT(trial.context.budget.steps(), result.effort.search.expanded);
  }
}

TEST(PlanningYaml, SearchOnTheRulesTurnsGreedyAndSaysSo) {
  const std::string up = "up(c): {with: n, takes: [v(c, n)], gives: [v(c, n + 1)]}";
  const PlanResult result = Trial(yaml_problem(up, "v(a, 0), v(b, 0), v(c, 0), v(d, 0)",
                                               "v(a, 500), v(b, 500), v(c, 500), v(d, 500)"))
                                .plan({});
  EXPECT_EQ(result.plans.at(0).cost, 2000);
  EXPECT_FALSE(result.optimal);
}

TEST(PlanningYaml, AnEndlessSearchMeetsTheLimit) {
  Trial trial(yaml_problem(counter, "v(1)", "v(0)"), 1, {.steps = 100});
  const PlanResult result = trial.plan();
  EXPECT_EQ(result.status, SearchStatus::limit);
  EXPECT_EQ(result.effort.search.expanded, 100U);
}

TEST(PlanningYaml, PlansThatDifferOnlyInHiddenVariablesAreOne) {
  Trial trial(yaml_problem("use: {with: x, takes: has(x), gives: got}", "has(a), has(b), has(c)", "got"));
  EXPECT_THAT(trial.cheapest(5), ElementsAre("use", "use use", "use use use"));
}

TEST(PlanningYaml, PlansShareTheirSteps) {
  Trial trial(yaml_problem("flip: {takes: up, gives: down}, flop: {takes: down, gives: up}", "up", "down"));
  const PlanResult result = trial.plan({.search = {.optimal = true, .plans = 3}});
  EXPECT_EQ(trial.spell(result.plans.at(2)), "flip flop flip flop flip");
  EXPECT_EQ(&result.plans[2].steps[4], &result.plans[0].steps[0]);
}

TEST(PlanningYaml, ANewFactMeetsEveryPatternThatItFits) {
  Trial trial(yaml_problem(
      "start: {gives: 'p(a, b)'}, 'left(x)': {needs: 'p(a, x)', gives: l(x)},"
      " 'right(x)': {needs: 'p(x, b)', gives: r(x)}, 'any(x, y)': {needs: 'p(x, y)', gives: both},"
      " 'wrong(x)': {needs: 'p(b, x)', gives: w}",
      "[]", "l(b), r(a), both"));
  const PlanResult result = trial.plan();
  EXPECT_EQ(result.plans.at(0).cost, 4);
  EXPECT_EQ(result.effort.ground_actions, 4U);
}

TEST(PlanningYaml, ArithmeticFailsOnlyWhereItReallyRuns) {
  // Only if nothing were used up could `split` meet a 0.
  const std::string actions =
      "zero: {takes: [v(2), once], gives: v(0)}, split(n): {takes: [v(n), once], gives: r(6 / n)}";
  EXPECT_EQ(Trial(yaml_problem(actions, "v(2), once", "r(3)")).cheapest(), "split(2)");
  EXPECT_THAT(refusal_of(yaml_problem(actions, "v(0), once", "r(3)")),
              HasSubstr("division by zero, in the step split(0) with v(0) and once"));
  EXPECT_THAT(refusal_of(yaml_problem("a(n): {takes: v(n), gives: r, cost: n}", "v(-1)", "r")),
              HasSubstr("this one is -1"));
}

TEST(PlanningYaml, WarnsOfLikelySlips) {
  const auto warnings = [](const std::string& actions) {
    return Trial(yaml_problem(actions, "level(3), at(cellar)", "[]")).warnings();
  };
  EXPECT_THAT(warnings("a(n): {takes: level(n), gives: level(n-1)}"),
              ElementsAre(HasSubstr("subtraction needs spaces")));
  EXPECT_THAT(warnings("a: {takes: level(n), gives: level(n)}"), ElementsAre(HasSubstr("under 'with'")));
  EXPECT_THAT(warnings("a(n): {takes: levle(n)}"), ElementsAre(HasSubstr("did you mean 'level'")));
  EXPECT_THAT(warnings("a: {takes: at(celar)}"), ElementsAre(HasSubstr("did you mean 'cellar'")));
  EXPECT_THAT(warnings("a: {needs: 0 of level(3)}"), ElementsAre(HasSubstr("does not ask for absence")));
  EXPECT_THAT(warnings("a: {gives: level}"), ElementsAre(HasSubstr("different facts")));
  EXPECT_THAT(warnings("a: {with: x, forbids: at(x)}"), ElementsAre(HasSubstr("not for every one")));
  EXPECT_THAT(warnings("a(n): {takes: level(n), gives: level(n - 1)}"), IsEmpty());
}

TEST(PlanningYaml, RefusesBadActionsWithTheirPlace) {
  const auto refusal = [](const std::string& body) {
    return refusal_of("initial: p(a), n(1)\ngoal: q\nactions:\n  act(x):\n    " + body + '\n');
  };
  EXPECT_THAT(refusal("take: p(x)"), HasSubstr("5:5: unknown key 'take'"));
  EXPECT_THAT(refusal("takes: p(x) n(x)"), HasSubstr("5:17: a fact ends at its ')'"));
  EXPECT_THAT(refusal("takes: not p(x)"), HasSubstr("'forbids'"));
  EXPECT_THAT(refusal("takes: p(x, )"), HasSubstr("an argument is missing"));
  EXPECT_THAT(refusal("takes: p(_)"), HasSubstr("5:14: '_' has no meaning"));
  EXPECT_THAT(refusal("takes: x of p"), HasSubstr("5:12: "));
  EXPECT_THAT(refusal("gives: p(f(x))"), HasSubstr("5:14: there is no function 'f'"));
  EXPECT_THAT(refusal("{takes: p(x), cost: x}"), HasSubstr("stands for names such as 'a'"));
  EXPECT_THAT(refusal("{takes: n(x), if: x < limit}"),
              HasSubstr("'limit' is a name, but a number must stand here"));
  EXPECT_THAT(refusal("cost: -2"), HasSubstr("cannot be negative"));
  EXPECT_THAT(refusal("cost: 1000000000001"), HasSubstr("at most 1000000000000"));
  EXPECT_THAT(refusal("with: x"), HasSubstr("declared twice"));
  EXPECT_THAT(refusal("types: {x: town}"), HasSubstr("no type 'town'"));
  EXPECT_THAT(refusal("types: {y: object}"), HasSubstr("'y' is not in the header"));
  EXPECT_THAT(refusal("gives: q\n  act(y):"), HasSubstr("6:3: there is already an action 'act'"));
  EXPECT_THAT(refusal("if: x\n  other(y):\n    if: y"),
              testing::AllOf(HasSubstr("5:9: "), HasSubstr("7:9: ")));
}

TEST(PlanningYaml, RefusesBadProblems) {
  EXPECT_THAT(refusal_of("initial: a\ngoal: b"), HasSubstr("needs 'actions'"));
  EXPECT_THAT(refusal_of("actions: {a: }\ninitial: a"), HasSubstr("needs 'goal'"));
  EXPECT_THAT(refusal_of("actions: {a: }"), HasSubstr("as a problem's 'domain'"));
  EXPECT_THAT(refusal_of("domain: blockworld\ninitial: a\ngoal: b"),
              HasSubstr("1:9: 'blockworld' is neither"));
  EXPECT_THAT(refusal_of("reactions: {}"), HasSubstr("retort gamma"));
  EXPECT_THAT(refusal_of(yaml_problem("", "[[a]]", "b")), HasSubstr("needs 'domain: blocksworld'"));
  EXPECT_THAT(refusal_of(yaml_problem("", "p(1 + count(b))", "b")), HasSubstr("a constant must stand here"));
  EXPECT_THAT(refusal_of(yaml_problem("", "1000000000 of a, a", "b")),
              HasSubstr("at most 1000000000 copies"));
}

TEST(PlanningYaml, RefusesToGroundWithoutEnd) {
  EXPECT_THAT(
      refusal_of("objects: a, b, c, d, e, f, g, h, i, j\n" +
                 yaml_problem("wide: {with: [p, q, r, s, t, u, v, w, x, y, z], gives: done}", "[]", "done")),
      HasSubstr("too large to ground: at 'wide'"));
}

}  // namespace
}  // namespace retort::planner::test
