#include <gmock/gmock.h>

#include "tests/planner/trial.hpp"

namespace retort::planner::test {
namespace {

using testing::HasSubstr;

/// The action is on line 3, and the problem's sections on line 5.
std::string pddl_task(const std::string& action, const std::string& sections) {
  return "(define (domain d) (:requirements :adl :fluents) (:types Car bike - vehicle place) (:constants "
         "Home - place)\n"
         "(:predicates (at ?x) (p ?x) (q) (done)) (:functions (total-cost) (fare ?x) - number (fuel))\n" +
         action + ")\n(define (problem t) (:domain D) (:objects home shop - place Mini - car bmx - bike)\n" +
         sections + ")";
}

TEST(Pddl, KeepsTheSpellingOfDeclarations) {
  Trial trial(
      pddl_task("(:ACTION Go-To :PARAMETERS (?X -PLACE) :EFFECT (AND (and (AT?x))))", "(:GOAL (at HOME))"));
  EXPECT_EQ(trial.cheapest(), "(Go-To Home)");
  EXPECT_THAT(trial.warnings(), testing::IsEmpty());
}

TEST(Pddl, AStateIsASet) {
  const std::string use =
      "(:action use :parameters (?a ?b) :precondition (and (p ?a) (p ?b)) :effect (and (not (p ?a)) (done)))";
  Trial trial(pddl_task(use, "(:init (p shop) (p shop)) (:goal (and (done) (not (p shop))))"));
  EXPECT_EQ(trial.cheapest(), "(use shop shop)");

  Trial twice(
      pddl_task("(:action add :parameters (?a ?b - place) :effect (and (p ?a) (p ?b)))", "(:goal (q))"));
  for (const Engine engine : {Engine::automatic, Engine::narrowing}) {
    EXPECT_EQ(count_states(twice.problem, {.engine = engine}, twice.context).effort.search.states, 4U);
  }
}

TEST(Pddl, DeletesComeBeforeAdds) {
  EXPECT_EQ(
      Trial(pddl_task("(:action a :precondition () :effect (and (q) (not (q))))", "(:init) (:goal (q))"))
          .cheapest(),
      "(a)");
}

TEST(Pddl, TypesIncludeSubtypesAndAlternatives) {
  const auto states = [](const std::string& type) {
    Trial trial(pddl_task(
        "(:action a :parameters (?x - " + type + ") :precondition (not (q)) :effect (and (q) (p ?x)))",
        "(:goal (and))"));
    return count_states(trial.problem, {}, trial.context).effort.search.states - 1;
  };
  EXPECT_EQ(states("car"), 1U);
  EXPECT_EQ(states("vehicle"), 2U);
  EXPECT_EQ(states("(either bike place)"), 3U);
  EXPECT_EQ(states("object"), 4U);
}

TEST(Pddl, Equality) {
  const std::string action =
      "(:action a :parameters (?x ?y - place) :precondition (and (= ?x home) (not (= ?x ?y))) :effect (q))";
  EXPECT_THAT(Trial(pddl_task(action, "(:goal (and (q) (= home home) (not (= home shop))))")).cheapest(),
              "(a Home shop)");
  EXPECT_EQ(Trial(pddl_task(action, "(:goal (= home shop))")).plan().status, SearchStatus::unsolvable);
}

TEST(Pddl, CostsAreExactAndCountOnlyUnderAMetric) {
  const std::string actions =
      "(:action ride :parameters (?x) :effect (and (q) (increase (total-cost) (fare ?x)) (increase "
      "(total-cost) 0.1)))"
      "(:action rest :precondition (q) :effect (done))";
  const std::string sections =
      "(:init (= (fare mini) 0.25) (= (fare bmx) 0.20) (= (fuel) -3)) (:goal (done))";
  Trial priced(pddl_task(actions, sections + "(:metric minimize (total-cost))"));
  EXPECT_EQ(priced.cheapest(), "(ride bmx) (rest)");
  EXPECT_EQ(priced.plan().plans.at(0).cost, 30);
  EXPECT_EQ(priced.problem.cost_decimals, 2);
  EXPECT_THAT(priced.verdict_on("(ride shop)"), HasSubstr("needs a value for (fare shop)"));

  Trial unit(pddl_task(actions, sections));
  EXPECT_EQ(unit.plan().plans.at(0).cost, 2);
  EXPECT_THAT(unit.warnings(), testing::ElementsAre(HasSubstr("every action costs 1")));
}

TEST(Pddl, AcceptsTheBareMinimumInEitherOrder) {
  Trial trial(
      "(define (problem p) (:goal (x)))\n(define (domain d) (:action idle) (:action a :precondition :effect "
      "(x)))");
  EXPECT_EQ(trial.cheapest(), "(a)");
  EXPECT_THAT(trial.warnings(), testing::IsEmpty());
  EXPECT_THAT(Trial("(define (domain d) (:types t)) (define (problem p) (:goal (x)))").warnings(),
              testing::ElementsAre(HasSubstr("no :requirements")));
}

TEST(Pddl, AFunctionOfNoArgumentsMayBeBare) {
  Trial trial(pddl_task(
      "(:action a :effect (and (q) (increase total-cost fuel)))",
      "(:init (= total-cost 0e5) (= fuel 2) (= (fuel) 2.0)) (:goal (q)) (:metric minimize total-cost)"));
  EXPECT_EQ(trial.plan().plans.at(0).cost, 2);
  EXPECT_THAT(trial.warnings(), testing::IsEmpty());
}

TEST(Pddl, TotalTimeIsTheNumberOfSteps) {
  for (const std::string measure : {"(total-time)", "total-time"}) {
    Trial trial(pddl_task("(:action a :effect (and (q) (increase (total-cost) 7)))",
                          "(:goal (q)) (:metric minimize " + measure + ")"));
    EXPECT_EQ(trial.plan().plans.at(0).cost, 1);
    EXPECT_THAT(trial.warnings(), testing::IsEmpty());
  }
}

TEST(Pddl, AnyValueWillDoWhereCostsDoNotCount) {
  for (const std::string value : {"1.4142135623730951", "1e300", "-2"}) {
    Trial trial(pddl_task("(:action a :effect (and (q) (increase (total-cost) (fuel))))",
                          "(:init (= (fuel) " + value + ")) (:goal (q))"));
    EXPECT_EQ(trial.plan().plans.at(0).cost, 1);
  }
}

TEST(Pddl, TheInitialStateMayHoldAnyLiteralThatCanBeTrue) {
  const auto refusal = [](const std::string& init) {
    return refusal_of(pddl_task("", "(:init " + init + ") (:goal (q))"));
  };
  EXPECT_EQ(refusal("(q) (not (done)) (= shop shop) (not (= shop home))"), "");
  EXPECT_EQ(refusal("(not (p SHOP)) (p shop)"), "5:13: this fact is both true and false in :init\n");
  EXPECT_THAT(refusal("(= shop home)"), HasSubstr("equal to itself and to no other"));
}

TEST(Pddl, TimelessFactsHoldFromTheStart) {
  EXPECT_EQ(
      Trial(pddl_task("(:timeless (p home)) (:action a :parameters (?x) :precondition (p ?x) :effect (q))",
                      "(:goal (q))"))
          .cheapest(),
      "(a Home)");
}

TEST(Pddl, NamesObjectFluentsAndSensing) {
  const auto refusal = [](const std::string& action, const std::string& init = "") {
    return refusal_of(pddl_task("(:functions (spot) - place)" + action, "(:init " + init + ") (:goal (q))"));
  };
  EXPECT_EQ(refusal(""), "");
  EXPECT_THAT(refusal("", "(= (spot) shop)"), HasSubstr("(object fluents) are not supported"));
  EXPECT_THAT(refusal("(:action a :precondition (= (spot) home))"), HasSubstr("object fluents"));
  EXPECT_THAT(refusal("(:action a :effect (assign (spot) home))"), HasSubstr("object fluents"));
  EXPECT_THAT(refusal("(:action a :observe (q))"), HasSubstr("sensing actions are not supported"));
  EXPECT_THAT(refusal("", "(unknown (q))"), HasSubstr("sensing actions are not supported"));
}

TEST(Pddl, NamesWhatItDoesNotSupport) {
  const auto refusal = [](const std::string& action) { return refusal_of(pddl_task(action, "(:goal (q))")); };
  EXPECT_THAT(refusal("(:durative-action a)"), HasSubstr("durative actions"));
  EXPECT_THAT(refusal_of(pddl_task("", "(:init (at 5 (q))) (:goal (q))")), HasSubstr("5:8: 'at': time"));
  EXPECT_THAT(refusal_of(pddl_task("", "(:goal (q)) (:metric maximize (fuel))")),
              HasSubstr("5:31: the metric has no value in the initial situation"));
}

TEST(Pddl, RefusesMistakesWithTheirPlace) {
  const auto refusal = [](const std::string& action, const std::string& sections = "(:goal (q))") {
    return refusal_of(pddl_task(action, sections));
  };
  EXPECT_THAT(refusal("(:action a :effect (dnoe))"),
              HasSubstr("3:21: the predicate 'dnoe' is not declared; did you mean 'done'?"));
  EXPECT_THAT(refusal("(:action a :effect (p))"), HasSubstr("'p' takes 1 argument, but has 0"));
  EXPECT_THAT(refusal("(:action a :effect (p ?x))"), HasSubstr("'?x' is no parameter"));
  EXPECT_THAT(refusal("(:action a :parameters (?x - palce))"), HasSubstr("did you mean 'place'"));
  EXPECT_THAT(refusal("(:action a :effects (q))"), HasSubstr("did you mean ':effect'"));
  EXPECT_THAT(refusal("(:action a :effect (q) (done))"), HasSubstr("is an 'and' missing"));
  EXPECT_THAT(refusal("(:derived (q) (not (q)))"), HasSubstr("recursion through a negation"));
  EXPECT_THAT(refusal("(:derived (q) (done)) (:action a :effect (q))"),
              HasSubstr("'q' is derived, so no effect"));
  EXPECT_THAT(refusal("", "(:init (p shpo)) (:goal (q))"),
              HasSubstr("5:11: the object 'shpo' is not declared"));
  EXPECT_THAT(refusal("", "(:init (q) (:goal (q))"), HasSubstr("5:12: a ')' is missing before this"));
  EXPECT_THAT(refusal("", "(:init (q))"), HasSubstr("no :goal"));
  EXPECT_THAT(refusal_of("(define (domain d))"), HasSubstr("name its problem file too"));
  EXPECT_THAT(refusal_of(std::string(100000, '(')), HasSubstr("nest at most"));
}

}  // namespace
}  // namespace retort::planner::test
