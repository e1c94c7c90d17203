// The page of `plan`, used as a reader uses it.

#include "tests/browser/pages/pages.hpp"
#include "tests/support/markup.hpp"

namespace retort::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::SizeIs;

class PlanPages : public Pages {
 protected:
  void open_problem(const std::string& text) { open("plan " + scratch.write("p.yaml", text)); }

  /// Types into a field, in place of what it holds.
  static void enter(const std::string& selector, const std::string& text) {
    browser().click(selector);
    browser().evaluate(
        fmt::format("(document.activeElement.select(), document.execCommand('insertText', false, {}), "
                    "document.activeElement.blur())",
                    nlohmann::json(text).dump()));
  }

  /// The middle of a block or of the hand, on the screen.
  static std::pair<double, double> place_of(const std::string& name, const std::string& stage) {
    const nlohmann::json box =
        browser().evaluate(fmt::format("[...document.querySelectorAll('{} g')].find((one) => "
                                       "(one.firstChild.textContent || 'hand') === '{}')"
                                       ".getBoundingClientRect().toJSON()",
                                       stage, name));
    return {box["x"].get<double>() + box["width"].get<double>() / 2,
            box["y"].get<double>() + box["height"].get<double>() / 2};
  }

  static bool is_above(const std::string& upper, const std::string& lower,
                       const std::string& stage = "#towers") {
    return std::abs(place_of(upper, stage).first - place_of(lower, stage).first) < 1 &&
           place_of(upper, stage).second < place_of(lower, stage).second;
  }
};

TEST_F(PlanPages, Blocks) {
  open("plan configs/planner/sussman.yaml");
  EXPECT_TRUE(is_above("b3", "b1"));
  browser().press("End");
  EXPECT_TRUE(is_above("b1", "b2") && is_above("b2", "b3"));
  EXPECT_EQ(texts("#goal .met").size(), texts("#goal li").size());
  browser().press("ArrowRight");
  EXPECT_THAT(texts("#position"), ElementsAre("Step 6 of 6"));
  browser().press("Home");
  browser().press("ArrowRight");
  EXPECT_THAT(texts(".current"), ElementsAre("unstack(b3, b1)"));
  EXPECT_THAT(texts("#goal .met"), IsEmpty());
  for (const char* button : {"#last", "#back", "#back", "#back", "#back", "#next"}) browser().click(button);
  EXPECT_THAT(texts(".current"), ElementsAre("pickup(b2)"));
  EXPECT_TRUE(is_above("hand", "b2"));
}

TEST_F(PlanPages, Facts) {
  open("plan configs/planner/workshop.yaml --plans 2");
  EXPECT_THAT(texts("option"), SizeIs(2));
  EXPECT_THAT(texts("#situation li"), testing::UnorderedElementsAre("4 of tree", "6 of coin"));
  browser().click(".steps li:last-child button");
  EXPECT_THAT(texts("#goal .met"), ElementsAre("table", "3 of stool"));
  EXPECT_THAT(texts("#takes li"), ElementsAre(HasSubstr("of plank")));
  EXPECT_THAT(texts("#gives li"), SizeIs(1));
}

TEST_F(PlanPages, PlayingRunsToTheEnd) {
  open("plan " + scratch.write("p.yaml", "domain: blocksworld\ninitial: [[a], [b]]\ngoal: [[a, b]]\n"));
  browser().click("#play");
  browser().evaluate(
      "new Promise((done) => setInterval(() => document.getElementById('next').disabled && done(), 50))");
  EXPECT_TRUE(is_above("b", "a"));
  EXPECT_THAT(texts("#play"), ElementsAre("Play"));
}

TEST_F(PlanPages, NoPlan) {
  open("plan " +
           scratch.write("p.yaml", "domain: blocksworld\ninitial: [[a], [b]]\ngoal: on(a, b), on(b, a)\n"),
       1);
  EXPECT_THAT(texts(".alarm"), ElementsAre(HasSubstr("on(a, b)")));
}

TEST_F(PlanPages, TheGoalsTowers) {
  open_problem("domain: blocksworld\ninitial: [[a, b, c], [d], [e]]\ngoal: on(a, b), table(d), on(c, d)\n");
  EXPECT_THAT(texts("#goal-towers text"), ElementsAre("a", "b", "c", "d"));
  EXPECT_TRUE(is_above("a", "b", "#goal-towers") && is_above("c", "d", "#goal-towers"));
  EXPECT_THAT(texts("#goal-towers .anywhere"), SizeIs(1));
}

/// Its only plan drives three miles and then rests, 7,125 times over.
constexpr const char* long_haul = R"yaml(
actions:
  drive: {with: [f], if: f >= 1, takes: "fuel(f), vigour", gives: "fuel(f - 1), mile", cost: 0.5}
  rest: {forbids: vigour, gives: "3 of vigour, night", cost: 2}
initial: fuel(21375), 3 of vigour
goal: 7125 of night, count(mile) >= 10000
)yaml";

TEST_F(PlanPages, ALongPlanIsAShoppingList) {
  open_problem(long_haul);
  EXPECT_THAT(texts("#action-totals td"),
              ElementsAre("drive", "21,375", "10,687.5", "1", "rest", "7,125", "14,250", "4"));
  EXPECT_THAT(texts("#made li"), ElementsAre("21,375 of mile", "7,125 of night"));
  EXPECT_THAT(texts("#changed li"), ElementsAre("fuel(_): 21,375 → 0"));
  EXPECT_THAT(texts(".steps li"), ElementsAre("start", "1these 4 steps× 7,125", "drive× 3", "rest"));
  browser().click("#action-totals tr:last-child button");
  EXPECT_THAT(texts("#position"), ElementsAre("Step 4 of 28,500, cost 2"));
  browser().evaluate(
      "document.body.dispatchEvent(new KeyboardEvent('keydown', {key: 'ArrowRight', shiftKey: true, bubbles: "
      "true}))");
  EXPECT_THAT(texts("#position"), ElementsAre("Step 28,500 of 28,500, cost 2"));
}

TEST_F(PlanPages, ALongPlanHasASituationAtEachStep) {
  open_problem(long_haul);
  browser().press("End");
  EXPECT_THAT(texts("#goal .met"), SizeIs(2));
  enter("#step", "13334");
  EXPECT_THAT(texts("#situation li"),
              ElementsAre("fuel(11374)", "10,001 of mile", "3,333 of night", "vigour"));
  EXPECT_THAT(texts("#changes li"), ElementsAre("fuel(_): 11,375 → 11,374"));
  EXPECT_THAT(texts(".steps .times"), ElementsAre("3,334 of 7,125", "2 of 3"));
  EXPECT_THAT(texts(".number-chart figcaption"),
              ElementsAre("cost so far11,666.5", "fuel(_)11,374", "vigour1", "mile10,001", "night3,333"));
  browser().press("ArrowLeft");
  EXPECT_THAT(texts("#goal .met"), ElementsAre("count(mile) >= 10000"));
  browser().press("ArrowLeft");
  EXPECT_THAT(texts("#goal .met"), IsEmpty());
  browser().click(".number-chart svg");
  EXPECT_NEAR(browser().evaluate("document.getElementById('step').valueAsNumber").get<double>(), 14250, 150);
}

TEST_F(PlanPages, StepsThatNeverRepeatAreListedInPart) {
  open_problem(R"yaml(
actions:
  open(n): {if: n < 500, takes: "next(n), shut(n)", gives: "next(n + 1), ajar(n)"}
initial: next(0), shut(0..499)
goal: next(500)
)yaml");
  EXPECT_THAT(texts(".steps code"), SizeIs(200));
  browser().click(".steps .more");
  EXPECT_THAT(texts(".steps [aria-current] code"), ElementsAre("open(199)"));
  browser().click(".steps .more");
  EXPECT_THAT(texts(".steps [aria-current] code"), ElementsAre("open(98)"));
  EXPECT_THAT(texts(".steps [tabindex='0'] code"), ElementsAre("open(98)"));
  EXPECT_THAT(texts("#situation li"), SizeIs(300));
  enter("#search", "(499");
  EXPECT_THAT(texts("#situation li"), ElementsAre("shut(499)"));
  browser().click("#step-totals .show-more");
  EXPECT_THAT(texts("#step-totals tbody tr"), SizeIs(500));
}

TEST_F(PlanPages, FluentsAndTheMetric) {
  const std::string domain = scratch.write("d.pddl", R"((define (domain tank) (:requirements :fluents)
    (:predicates (full)) (:functions (level) (score))
    (:action fill :precondition (not (full)) :effect (and (full) (assign (level) 1)))
    (:action drain :precondition (full) :effect (and (decrease (level) (/ 2 3)) (decrease (score) 2)))))");
  open("plan " + domain + " " + scratch.write("p.pddl", R"((define (problem p) (:domain tank)
    (:init (= (score) 10)) (:goal (< (level) 0)) (:metric maximize (score))))"));
  EXPECT_THAT(texts(".number-chart figcaption"),
              ElementsAre("cost so far0", "metric, to maximise10", "(level)none"));
  browser().press("End");
  EXPECT_THAT(texts(".number-chart .now"), ElementsAre("4", "6", "-1/3"));
  EXPECT_THAT(texts("#situation li"), Contains("(= (level) -1/3)"));
  EXPECT_THAT(texts("#number-totals td"), ElementsAre("(level)", "none", "0", "4/3", "-1/3"));
}

TEST_F(PlanPages, NamesStayTextInEveryPart) {
  open_problem(fmt::format(R"yaml(
actions:
  use(x): {{with: [n], if: n > 0, takes: "stock(x), left(x, n)", gives: "left(x, n - 1)"}}
initial: ['2 of stock("{0}")', 'left("{0}", 2)']
always: 'not left("{0}", 7)'
goal: 'count(stock("{0}")) == 0'
)yaml",
                           markup));
  browser().press("End");
  for (const char* part :
       {"#takes li", "#changes li", "#situation li", "#goal li", "#constraints li", ".steps code",
        ".number-chart code", "#used li", "#step-totals td", "#fact-totals td", "#number-totals td"})
    EXPECT_THAT(texts(part), Contains(HasSubstr(std::string(markup)))) << part;
  EXPECT_THAT(texts("img"), IsEmpty());
}

}  // namespace
}  // namespace retort::test
