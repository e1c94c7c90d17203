// What conditions, further effects, numbers and parameters mean in YAML, and which of them are refused.

#include <gmock/gmock.h>

#include "tests/planner/trial.hpp"

namespace retort::planner::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

/// Whether the condition holds of a fixed situation.
bool holds(const std::string& condition) {
  Trial trial(
      "objects: {shop: [a, b], tool: []}\nparameters: {n: 2, m: n + 1}\nactions: {idle: {}}\n"
      "derived:\n  path(x, y): link(x, y) or some(z, link(x, z) and path(z, y))\n  loop: loop\n"
      "initial: open(a), 3 of coin, link(a, b), link(b, c), price(a, 2.50), at(\"New York\")\n"
      "goal:\n  - true and (" +
      condition + ")\n");
  return !trial.plan().plans.empty();
}

TEST(YamlCondition, HoldsAsTheManualSays) {
  for (const char* condition :
       {"3 of coin", "not 4 of coin", "count(link(_, _)) == n", "open(b) or open(a)", "link(_, c)",
        "open(b) implies open(c) implies false", "all(t in tool, false)", "some(s in shop, not open(s))",
        "all(i in 1..m, i <= count(coin))", "a in shop and not c in shop", "price(a, 5 / 2.0)", "7 / 2 == 3",
        "0.1 + 0.2 == 0.3", "path(a, c)", "not loop", "at(\"New York\") and open(\"a\")",
        "if open(b) then false else coin", "n > 1 and n in 1..m"})
    EXPECT_TRUE(holds(condition)) << condition;
  for (const char* condition :
       {"4 of coin", "open(a) and open(b)", "open(a) implies open(b)", "path(c, a)", "some(t in tool, true)",
        "all(s in shop, open(s))", "m in 1..n", "link(c, _)"})
    EXPECT_FALSE(holds(condition)) << condition;
}

TEST(YamlVariables, RangeOverWhatTheirConditionsCanHoldOf) {
  const auto plan_with = [](const std::string& objects, const std::string& asking) {
    return Trial(objects + "derived:\n  joined(a, b): door(a, b) or door(b, a)\nactions:\n  go(x, y):\n    " +
                 asking +
                 "\n    takes: at(x)\n    gives: been(y)\ninitial: at(1), door(2, 1), fuel(5)\ngoal: been(_)")
        .cheapest(3);
  };
  using testing::ElementsAre;
  EXPECT_THAT(plan_with("objects: {tool: [saw]}\n", "needs: joined(x, y)"), ElementsAre("go(1, 2)"));
  EXPECT_THAT(plan_with("", "if: joined(x, y)"), ElementsAre("go(1, 2)"));
  EXPECT_THAT(plan_with("", "if: door(y, x) or y == 5"), ElementsAre("go(1, 2)"));
}

TEST(YamlVariables, ThatADerivedFactBindsAreNotGuessedInAMessage) {
  Trial trial(R"(
derived:
  way(a, b, km): road(a, b, km) or road(b, a, km)
actions:
  go(a, b): {with: [km], needs: 'way(a, b, km)', takes: at(a), gives: at(b), cost: km}
initial: at(x), road(y, x, 4), road(y, z, 2)
goal: at(y)
)");
  EXPECT_EQ(trial.verdict_on("go(x, y)"), "valid");
  EXPECT_THAT(trial.verdict_on("go(x, z)"), HasSubstr("it needs way(x, z, _)"));
}

TEST(YamlEffects, AllReadTheSituationBeforeTheStep) {
  EXPECT_EQ(Trial(R"(
actions:
  flip:
    also: [{if: lit, takes: lit}, {if: not lit, gives: lit}, {gives: count(flips) + 1 of flips}]
initial: lit
goal: lit, 3 of flips
exact: true
)")
                .cheapest(),
            "flip flip");
}

TEST(YamlEffects, WhatTheyTakeAddsUp) {
  const auto plans_with = [](const std::string& coins) {
    return Trial(
               "actions: {pay: {takes: bill, gives: paid, also: [{for: i in 1..3, takes: i of coin}]}}\n"
               "initial: bill, " +
               coins + " of coin\ngoal: paid")
        .plan()
        .plans.size();
  };
  EXPECT_EQ(plans_with("6"), 1U);
  EXPECT_EQ(plans_with("5"), 0U);
}

TEST(YamlConstraints, HoldInTheFirstAndLastSituationsToo) {
  const auto never = [](const std::string& condition) {
    return Trial("actions: {go: {takes: a, gives: b}}\ninitial: a\nnever: " + condition + "\ngoal: b")
        .why_not();
  };
  EXPECT_THAT(never("a"), StartsWith("the initial situation breaks the constraint on line 3"));
  EXPECT_THAT(never("b"), HasSubstr("no sequence of steps that keeps to 'always' and 'never'"));
}

TEST(YamlNames, InQuotesComeBackFromAPlan) {
  Trial trial(R"yaml(
actions:
  go(to): {needs: town(to), gives: at(to)}
initial: town("St. Mary's, (East)"), town("7"), town(7)
goal: at("St. Mary's, (East)"), at("7")
)yaml");
  const std::string steps = "go(\"7\")\ngo(\"St. Mary's, (East)\")";
  EXPECT_THAT(trial.cheapest(), AllOf(HasSubstr("go(\"7\")"), HasSubstr("go(\"St. Mary's, (East)\")")));
  EXPECT_EQ(trial.verdict_on(steps), "valid");
  EXPECT_THAT(trial.verdict_on("go(7)\ngo(\"St. Mary's, (East)\")"), HasSubstr("still lacks at(\"7\")"));
}

TEST(YamlCondition, BadInputHasItsPlaceAndCause) {
  for (const auto& [text, error] : std::vector<std::pair<std::string, std::string>>{
           {"actions:\n  go(x): {needs: at(x), gives: at(x + y)}",
            "2:39: 'y' is a name, but a number must stand here"},
           {"objects: {shop: [a]}\nactions:\n  go: {if: \"all(s in shp, at(s))\"}",
            "3:22: 'objects' lists no type 'shp'; did you mean 'shop'?"},
           {"derived:\n  odd(x): not even(x)\n  even(x): not odd(x)\nactions: {go: {}}",
            "2:15: recursion through a negation has no meaning: 'odd' depends on 'even' being false"},
           {"derived:\n  p: p implies q\nactions: {go: {}}", "2:6: recursion through a negation"},
           {"derived:\n  p: q\nactions: {go: {gives: p}}", "3:23: 'p' is derived, so no situation holds it"},
           {"derived:\n  p: q\nactions: {go: {if: count(p) > 0}}",
            "3:26: 'p' is derived, so it holds or not"},
           {"objects: {n: [1..10000000000]}\nactions: {go: {}}",
            "1:15: a range may have at most 5000000 values"},
           {"parameters: {n: m + 1, m: 2}\nactions: {go: {}}",
            "1:17: 'm' is a name, but a number must stand here"},
           {"always: forall(x, at(x))\nactions: {go: {}}",
            "1:9: there is no quantifier 'forall'; write 'all'"},
           {"actions: {go: {gives: 1.5 of a}}", "1:23: a count is a whole number"},
           {"actions: {go: {takes: a(_)}}", "1:25: '_' has no meaning under 'takes'"}})
    EXPECT_THAT(refusal_of(text + "\ninitial: at(1)\ngoal: done"), HasSubstr(error));
  EXPECT_THAT(refusal_of("actions: {go: {}}\ninitial: cell(1..100000, 1..100000)\ngoal: p"),
              HasSubstr("2:10: the ranges of a fact may stand for at most 5000000 facts"));
}

TEST(YamlCondition, AMisspeltDerivedFactIsWarnedOf) {
  EXPECT_THAT(
      Trial("derived: {flooded: leak}\nactions: {go: {forbids: floded}}\ninitial: leak\ngoal: []").warnings(),
      testing::ElementsAre(HasSubstr("did you mean 'flooded'?")));
}

TEST(YamlCondition, AQuantifierTooLargeToGroundIsRefusedByName) {
  EXPECT_THAT(
      refusal_of("objects: {n: [1..2000]}\nactions: {go(x): {types: {x: n}, gives: f(x)}}\ninitial: f(1)\n"
                 "goal: all(a in n, b in n, c in n, f(a) or f(b) or f(c))"),
      HasSubstr("4:27: the quantifier over 'c' is too large"));
}

}  // namespace
}  // namespace retort::planner::test
