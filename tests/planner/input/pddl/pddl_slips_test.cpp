#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/planner/trial.hpp"

namespace retort::planner::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// A good task, of which a test replaces a part.
struct Kitchen {
  std::string types = "mug - cup cup box - item room";
  std::string predicates = "(in ?x - item ?r - room) (full ?c - cup) (q)";
  std::string parameters = "?x - cup ?r - room";
  std::string body = ":effect (and (q) (in ?x ?r))";
  std::string objects = "c - cup k - room";
  std::string init;
  std::string goal = "(q)";
  std::string metric;

  std::string text() const {
    return fmt::format(
        "(define (domain d) (:requirements :typing) (:types {}) (:constants hall - room) (:predicates {})\n"
        "(:functions (size ?r - room)) (:action a :parameters ({}) {}))\n"
        "(define (problem t) (:domain d) (:objects {}) (:init {}) (:goal {}) {})",
        types, predicates, parameters, body, objects, init, goal, metric);
  }
};

std::vector<std::string> slips_in(const Kitchen& kitchen) {
  return Trial(kitchen.text()).warnings();
}

TEST(PddlSlips, GoodTasksHaveNone) {
  for (const Kitchen& kitchen : std::vector<Kitchen>{
           {},
           {.objects = "m - mug k HALL - room", .init = "(in m k) (full m)"},
           {.objects = "k room - room o- o+ - cup c - item c - cup"},
           {.parameters = "?x ?r", .body = ":precondition (in ?x ?r) :effect (full ?x)"},
           {.parameters = "?x - (either cup box) ?r - room"},
           {.types = "cup box - item cup - cups room"},
       }) {
    EXPECT_THAT(slips_in(kitchen), testing::IsEmpty()) << kitchen.text();
  }
}

TEST(PddlSlips, IllTypedAtomsKeepTheirMeaning) {
  const auto swapped = ElementsAre("argument 1 of 'in' is declared as item, but 'k' has the type room",
                                   "argument 2 of 'in' is declared as room, but 'c' has the type cup");
  EXPECT_THAT(slips_in({.init = "(in k c)"}), swapped);
  EXPECT_THAT(slips_in({.goal = "(not (in k c))"}), swapped);
  EXPECT_THAT(slips_in({.init = "(= (size c) 2)"}), ElementsAre(HasSubstr("'c' has the type cup")));
  EXPECT_THAT(slips_in({.objects = "c", .init = "(full c)"}),
              ElementsAre(HasSubstr("'c' has the type object")));
  EXPECT_THAT(slips_in({.body = ":precondition (full ?r)"}),
              ElementsAre(HasSubstr("'?r' has the type room")));
  EXPECT_THAT(slips_in({.body = ":effect (not (full hall))"}), ElementsAre(HasSubstr("'hall' has the type")));
  EXPECT_THAT(slips_in({.parameters = "?x - item", .body = ":effect (full ?x)"}),
              ElementsAre(HasSubstr("'?x' has the type item")));
  EXPECT_EQ(Trial(Kitchen{.init = "(in k c)", .goal = "(in k c)"}.text()).cheapest(), "");
}

TEST(PddlSlips, OneObjectDeclaredAsTwo) {
  EXPECT_THAT(slips_in({.objects = "K - cup k - room"}), ElementsAre(HasSubstr("one object has two types")));
  EXPECT_THAT(slips_in({.objects = "hall - cup"}),
              ElementsAre(HasSubstr("already declared with the type room")));
  EXPECT_THAT(slips_in({.objects = "C c - cup"}), ElementsAre(HasSubstr("'C' and 'c' are one object")));
}

TEST(PddlSlips, ADashThatIsGluedOrMissing) {
  EXPECT_THAT(slips_in({.objects = "c- cup"}),
              ElementsAre(HasSubstr("'c-' and 'cup' are read as two names")));
  EXPECT_THAT(slips_in({.objects = "c – cup k - room"}), ElementsAre(HasSubstr("'–' and 'cup'")));
  EXPECT_THAT(slips_in({.objects = "c cup k - room"}), ElementsAre(HasSubstr("is a '-' missing?")));
  EXPECT_THAT(slips_in({.types = "cup - item room mug- cup"}), ElementsAre(HasSubstr("'mug-' and 'cup'")));
  EXPECT_THAT(slips_in({.predicates = "(in ?x ?r) (q) (full ?c cup)"}),
              ElementsAre(HasSubstr("'cup' is read as an argument of 'full'")));
  EXPECT_THAT(refusal_of(Kitchen{.parameters = "?x- cup"}.text()), HasSubstr("needs a space before it"));
}

TEST(PddlSlips, AMisspeltParentType) {
  EXPECT_THAT(slips_in({.types = "cup - item box - itme room"}),
              ElementsAre("the type 'itme' appears only as a parent; did you mean 'item'?"));
}

TEST(PddlSlips, TwoActionsOfOneName) {
  EXPECT_THAT(slips_in({.body = ":effect (q)) (:action A :effect (q)"}),
              ElementsAre(HasSubstr("there is already an action 'A'")));
}

TEST(PddlSlips, AMetricThatNoActionChanges) {
  EXPECT_THAT(slips_in({.metric = "(:metric minimize (total-cost))"}),
              ElementsAre(HasSubstr("every plan costs 0")));
}

TEST(PddlSlips, CommasBetweenNamesAreLeftOut) {
  Trial trial(Kitchen{.objects = "c, e , f - cup", .goal = "(in c, hall)"}.text());
  EXPECT_THAT(trial.warnings(), ElementsAre(HasSubstr("no commas")));
  EXPECT_EQ(trial.cheapest(), "(a c hall)");
}

TEST(PddlSlips, APlanWithOddNamesIsReadBack) {
  for (const std::string name : {"c,e", "c[1]", "#1", "c'", "c:1", "\"c\""}) {
    Trial trial(Kitchen{.objects = name + " - cup", .goal = "(in " + name + " hall)"}.text());
    EXPECT_EQ(trial.verdict_on(trial.cheapest()), "valid") << name;
  }
}

TEST(PddlSlips, AFunctionWithoutAValueOrADeclarationIsWarnedOf) {
  const std::string body = ":precondition (> (size ?r) 1) :effect (q)";
  EXPECT_THAT(slips_in({.body = body}), ElementsAre(HasSubstr("':init' gives 'size' no value")));
  EXPECT_THAT(slips_in({.body = body, .init = "(= (size k) 2) (= (fuel) 7)"}),
              ElementsAre(HasSubstr("does not declare this function")));
  EXPECT_THAT(refusal_of(Kitchen{.init = "(= (sise k) 2)"}.text()), HasSubstr("did you mean 'size'?"));
}

TEST(PddlSlips, AMisspeltKeywordIsNamed) {
  EXPECT_THAT(refusal_of(Kitchen{.body = ":effect (scale_up (size ?r) 2)"}.text()),
              HasSubstr("did you mean 'scale-up'?"));
  EXPECT_THAT(refusal_of(Kitchen{.goal = "(implies (q) (q))"}.text()), HasSubstr("did you mean 'imply'?"));
}

}  // namespace
}  // namespace retort::planner::test
