#include <gmock/gmock.h>

#include "tests/planner/trial.hpp"

namespace retort::planner::test {
namespace {

using testing::HasSubstr;

constexpr const char* travel_actions = R"(
actions:
  go(to):
    with: [from, n]
    needs: road(from, to)
    forbids: closed(to)
    takes: at(from), fuel(n)
    if: n > 0
    gives: at(to), fuel(n - 1)
)";

std::string travel(const std::string& initial, const std::string& goal) {
  return travel_actions + ("initial: at(a), " + initial) + "\ngoal: " + goal;
}

constexpr const char* sussman = "domain: blocksworld\ninitial: [[a, c], [b]]\ngoal: [[c, b, a]]";

TEST(WhyNot, FollowsTheChainOfMissingFacts) {
  EXPECT_EQ(Trial(travel("fuel(5), road(b, c)", "at(c)")).why_not(),
            "the goal at(c) cannot be reached: go(c) would give at(c), but needs at(b); go(b) would give "
            "at(b), but needs "
            "road(_, b); road(_, b) is not there at first, and no step gives it");
}

TEST(WhyNot, NamesConditionsAndForbiddenFacts) {
  EXPECT_THAT(Trial(travel("fuel(0), road(a, b)", "at(b)")).why_not(), HasSubstr("but needs 0 > 0"));
  EXPECT_THAT(Trial(travel("fuel(1), road(a, b), closed(b)", "at(b)")).why_not(),
              HasSubstr("but forbids closed(b)"));
  EXPECT_THAT(Trial(travel("fuel(1), road(a, b)", "fuel(-1)")).why_not(),
              HasSubstr("would give fuel(-1), but needs 0 > 0"));
}

TEST(WhyNot, BlamesATypeOnlyIfNoActionFitsTheObject) {
  const auto why_not = [](const std::string& object) {
    return Trial(
               "(define (domain d) (:requirements :typing :action-costs) (:types truck box tree)\n"
               "(:predicates (there ?x)) (:functions (total-cost) (fee ?b - box))\n"
               "(:action go :parameters (?t - truck) :effect (there ?t))\n"
               "(:action ship :parameters (?b - box) :effect (and (there ?b) (increase (total-cost) (fee "
               "?b)))))\n"
               "(define (problem p) (:objects t - truck b c - box oak - tree) (:init (= (fee c) 1))\n"
               "(:goal (there " +
               object + ")) (:metric minimize (total-cost)))")
        .why_not();
  };
  EXPECT_THAT(why_not("b"), HasSubstr("(ship b) would give (there b), but needs a value for (fee b"));
  EXPECT_THAT(why_not("oak"), HasSubstr("needs oak to be of the type truck"));
}

TEST(WhyNot, ShowsALongChainByItsEnds) {
  std::string roads = "fuel(1)";
  for (int i = 0; i < 50; ++i) roads += ", road(t" + std::to_string(i) + ", t" + std::to_string(i + 1) + ")";
  EXPECT_THAT(Trial(travel(roads, "at(t50)")).why_not(),
              testing::AllOf(HasSubstr("; ...; "), HasSubstr("road(_, t0)")));
}

TEST(WhyNot, FindsTheFewestGoalsThatConflict) {
  const std::string problem =
      "actions: {a: {takes: coin, gives: x}, b: {takes: coin, gives: y}, c: {takes: coin, gives: z}, d: "
      "{gives: w}}\n";
  EXPECT_THAT(Trial(problem + "initial: coin\ngoal: w, x, y").why_not(),
              HasSubstr("the goals x and y conflict"));
  EXPECT_THAT(Trial(problem + "initial: 2 of coin\ngoal: x, w, y, z").why_not(),
              HasSubstr("the goals x, y and z conflict"));
  EXPECT_THAT(Trial(problem + "initial: 2 of coin\ngoal: 3 of x, y, z, coin").why_not(),
              HasSubstr("the goal 3 of x cannot"));
}

TEST(WhyNot, BlamesAnExactGoalForLeftovers) {
  EXPECT_THAT(
      Trial("actions: {a: {takes: 2 of coin, gives: x}}\ninitial: 3 of coin\ngoal: x\nexact: true").why_not(),
      HasSubstr("'exact: true'"));
}

TEST(WhyNot, EndsOnUnboundedIntegersIfNoNumberWouldHelp) {
  EXPECT_THAT(
      Trial("actions: {up(n): {takes: v(n), gives: v(n + 1)}, win(n): {takes: [v(n), luck], gives: won}}\n"
            "initial: v(0)\ngoal: won")
          .why_not(),
      HasSubstr("would give won, but needs luck"));
}

TEST(Validation, ReadsPlansAsOtherPlannersWriteThem) {
  Trial trial(sussman);
  EXPECT_EQ(trial.verdict_on(
                "; found by someone\n0.001: (unstack c a) [1.0]\nstep 1: putdown c\n3. pickup(b)  # next\n"
                "- stack(b,c)\n\n[pickup(a), \"stack( a, b )\"]\n"),
            "valid");
  EXPECT_THROW(trial.verdict_on("unstack(c, a"), Error);
}

TEST(Validation, NamesTheFirstBadStep) {
  Trial trial(sussman);
  EXPECT_EQ(trial.verdict_on("unstack(c, a)\npickup(b)\npickup(a)"),
            "2: step 2, pickup(b), does not apply: it needs empty");
  EXPECT_EQ(trial.verdict_on("stack(b, a)"),
            "1: step 1, stack(b, a), does not apply: it needs holding(b) and clear(a)");
  EXPECT_EQ(trial.verdict_on("pikup(b)"), "1: step 1: there is no action 'pikup'; did you mean 'pickup'?");
  EXPECT_EQ(trial.verdict_on("pickup(zebra)"), "1: step 1: there is no object 'zebra'");
  EXPECT_EQ(trial.verdict_on("pickup(a, b)"), "1: step 1: 'pickup' takes 1 argument, but has 2 here");
  EXPECT_EQ(trial.verdict_on("unstack(c, a)\nputdown(c)"),
            "2: after 2 steps the goal still lacks on(b, c) and on(a, b)");
}

TEST(Validation, NamesEveryTestThatFails) {
  Trial trial(
      "(define (domain d) (:constants m n) (:predicates (p) (q) (r) (s))\n"
      "(:action same :parameters (?x ?y) :precondition (= ?x ?y))\n"
      "(:action is-m :parameters (?x) :precondition (= ?x m))\n"
      "(:action all :parameters (?x ?y) :precondition (and (p) (not (= ?x ?y)) (not (q)) (not (r)) (not "
      "(s)))))\n"
      "(define (problem t) (:init (q) (s)) (:goal (p)))");
  EXPECT_THAT(trial.verdict_on("(same m n)"), testing::EndsWith("it needs (= m n)"));
  EXPECT_THAT(trial.verdict_on("(is-m n)"), testing::EndsWith("it needs (= n m)"));
  EXPECT_THAT(trial.verdict_on("(all m m)"),
              testing::EndsWith("it needs (p) and (not (= m m)), and forbids (q) and (s)"));
  EXPECT_THAT(Trial(travel("fuel(0), road(a, b), closed(b)", "at(b)")).verdict_on("go(b)"),
              testing::EndsWith("it needs 0 > 0, and forbids closed(b)"));
}

TEST(Validation, SaysHowManyCopiesThereAre) {
  Trial trial("actions: {buy: {takes: 3 of coin, gives: pen}}\ninitial: 5 of coin\ngoal: pen\nexact: true");
  EXPECT_THAT(trial.verdict_on("buy\nbuy"), HasSubstr("needs 3 of coin, and there is only 2"));
  EXPECT_THAT(trial.verdict_on("buy"), HasSubstr("holds 2 of coin beyond the exact goal"));
}

TEST(Validation, TriesEveryWayToFillHiddenVariables) {
  Trial trial("actions: {drop: {with: x, takes: has(x)}}\ninitial: has(a), has(b), has(c)\ngoal: has(a)");
  EXPECT_EQ(trial.verdict_on("drop\ndrop"), "valid");
  EXPECT_THAT(trial.verdict_on("drop\ndrop\ndrop\ndrop"),
              HasSubstr("4: step 4, drop, does not apply: it needs has(_)"));
}

TEST(Validation, ChecksEachPlanOfSeveral) {
  Trial trial("actions: {a: {takes: x, gives: y}}\ninitial: x\ngoal: y");
  EXPECT_EQ(trial.verdict_on("# plan 1 of 2\na\n# plan 2 of 2\na\n"), "valid");
  EXPECT_THAT(trial.verdict_on("# plan 1 of 2\na\n# plan 2 of 2\n"), HasSubstr("3: after 0 steps"));
}

TEST(Explanation, DoesNotBlameARegister) {
  EXPECT_THAT(Trial(R"(
actions:
  burn: {with: f, takes: [fuel(f), (1 - count(ash)) of match], gives: [fuel(f - 1), fire]}
  fill: {with: f, takes: fuel(f), gives: fuel(f + 2)}
initial: fuel(1)
goal: fire
)")
                  .why_not(),
              testing::HasSubstr("burn would give fire, but needs match"));
}

TEST(Explanation, FollowsTheConditionOfAnEffect) {
  EXPECT_THAT(
      Trial(R"(
actions:
  enrol(c): {takes: voucher(c), gives: taking(c)}
  next_term: {also: [{for: c, if: taking(c), gives: passed(c)}]}
initial: voucher(art)
goal: passed(law)
)")
          .why_not(),
      testing::HasSubstr("next_term would give passed(law), but needs taking(law); enrol(law) would give "
                         "taking(law), but needs voucher(law)"));
}

TEST(Explanation, NamesThePartOfAConditionThatFailsWithItsValues) {
  Trial trial(R"(
objects: {guest: [ann, bob]}
actions:
  serve: {if: 'open and all(g in guest, seated(g) implies count(plate) >= 2)', gives: fed}
  leave: {gives: gone}
never: gone and not fed
initial: open, seated(bob), plate
goal: fed
)");
  EXPECT_THAT(trial.verdict_on("serve"), testing::HasSubstr("count(plate) >= 2, but count(plate) is 1"));
  EXPECT_THAT(trial.verdict_on("leave"), testing::HasSubstr("the constraint on line 6"));
  EXPECT_THAT(trial.why_not(), testing::HasSubstr("serve would give fed, but needs"));
}

}  // namespace
}  // namespace retort::planner::test
