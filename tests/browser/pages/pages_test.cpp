// Each page of `--report`, used as a reader uses it. With RETORT_SCREENSHOTS=FOLDER, pictures are saved
// there.

#include <cstdlib>
#include <memory>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/browser/pages/browser.hpp"
#include "tests/support/markup.hpp"
#include "tests/support/process.hpp"

namespace retort::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::IsSupersetOf;
using testing::SizeIs;

constexpr int wide = 1200;
constexpr int narrow = 375;

class Pages : public testing::Test {
 protected:
  static Browser& browser() {
    static Browser shared;
    return shared;
  }

  void open(const std::string& command, int status = 0) {
    const std::string path = scratch.path(fmt::format("page{}.html", ++pages_));
    const Outcome outcome = retort(command + " --report " + path);
    EXPECT_EQ(outcome.status, status) << outcome.err;
    browser().resize(wide);
    browser().open(path);
  }

  /// Every page ends its test by fitting a wide light window and a narrow dark one, with no fault so far.
  void TearDown() override {  // NOLINT(readability-identifier-naming)
    std::vector<nlohmann::json> papers;
    for (const int width : {wide, narrow}) {
      browser().resize(width, width == narrow);
      EXPECT_EQ(browser().evaluate("document.documentElement.scrollWidth"), width);
      EXPECT_EQ(browser().evaluate("/NaN|undefined|Infinity/.test(document.querySelector('main').innerHTML)"),
                false);
      papers.push_back(browser().evaluate("getComputedStyle(document.body).backgroundColor"));
      if (const char* folder = std::getenv("RETORT_SCREENSHOTS"))
        browser().save_screenshot(fmt::format(
            "{}/{}-{}.png", folder, testing::UnitTest::GetInstance()->current_test_info()->name(), width));
    }
    EXPECT_NE(papers[0], papers[1]);
    EXPECT_THAT(browser().take_faults(), IsEmpty());
  }

  static std::vector<std::string> texts(const std::string& selector) { return browser().texts(selector); }

  /// The middle of a block or of the hand, on the screen.
  static std::pair<double, double> place_of(const std::string& name) {
    const nlohmann::json box =
        browser().evaluate(fmt::format("[...document.querySelectorAll('.stage g')].find((one) => "
                                       "(one.firstChild.textContent || 'hand') === '{}')"
                                       ".getBoundingClientRect().toJSON()",
                                       name));
    return {box["x"].get<double>() + box["width"].get<double>() / 2,
            box["y"].get<double>() + box["height"].get<double>() / 2};
  }

  static bool is_above(const std::string& upper, const std::string& lower) {
    return std::abs(place_of(upper).first - place_of(lower).first) < 1 &&
           place_of(upper).second < place_of(lower).second;
  }

  Scratch scratch;

 private:
  int pages_ = 0;
};

TEST_F(Pages, Blocks) {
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

TEST_F(Pages, Facts) {
  open("plan configs/planner/workshop.yaml --plans 2");
  EXPECT_THAT(texts("option"), SizeIs(2));
  EXPECT_THAT(texts("#situation li"), testing::UnorderedElementsAre("4 of tree", "6 of coin"));
  browser().click(".steps li:last-child button");
  EXPECT_THAT(texts("#goal .met"), ElementsAre("table", "3 of stool"));
  EXPECT_THAT(texts("#takes li"), ElementsAre(HasSubstr("of plank")));
  EXPECT_THAT(texts("#gives li"), SizeIs(1));
}

TEST_F(Pages, PlayingRunsToTheEnd) {
  open("plan " + scratch.write("p.yaml", "domain: blocksworld\ninitial: [[a], [b]]\ngoal: [[a, b]]\n"));
  browser().click("#play");
  browser().evaluate(
      "new Promise((done) => setInterval(() => document.getElementById('next').disabled && done(), 50))");
  EXPECT_TRUE(is_above("b", "a"));
  EXPECT_THAT(texts("#play"), ElementsAre("Play"));
}

TEST_F(Pages, NoPlan) {
  open("plan " +
           scratch.write("p.yaml", "domain: blocksworld\ninitial: [[a], [b]]\ngoal: on(a, b), on(b, a)\n"),
       1);
  EXPECT_THAT(texts(".alarm"), ElementsAre(HasSubstr("on(a, b)")));
}

TEST_F(Pages, Gamma) {
  open("gamma configs/gamma/components.yaml");
  EXPECT_THAT(texts(".legend li"), IsSupersetOf({"sizefrom 11 to 7", "label7", "tidy4"}));
  EXPECT_THAT(texts(".line[points]"), SizeIs(5));
  EXPECT_THAT(texts("#results li"), Contains("Label(6, 1)"));
  browser().click("#by-seconds");
  EXPECT_THAT(texts("text.x"), Contains(testing::EndsWith("s")));
  browser().click("#by-steps");
}

TEST_F(Pages, GammaSampled) {
  open("gamma configs/gamma/primes.yaml --set n=4000");
  EXPECT_THAT(texts(".note"), Contains(HasSubstr("a sample of 500 elements")));
  EXPECT_THAT(texts("#results li"), SizeIs(500));
}

TEST_F(Pages, GammaWithNothingToChart) {
  open("gamma configs/gamma/sum.yaml --set n=0");
  EXPECT_THAT(texts("#results li"), ElementsAre("empty"));
  open("gamma configs/gamma/difference.yaml --all");
  EXPECT_THAT(texts("#results h3"), SizeIs(testing::Gt(1)));
}

TEST_F(Pages, Derivation) {
  open("solve configs/acrwl/select.acrwl --goal 'draw({[A, B]}) == x' --engine binding --trace");
  EXPECT_THAT(texts("#answers td.term"), testing::UnorderedElementsAre("A", "B"));
  const std::size_t at_first = texts(".node").size();
  browser().click("#unfold");
  EXPECT_THAT(texts(".node.solved"), SizeIs(2));
  EXPECT_GE(texts(".node").size(), at_first);
  EXPECT_THAT(texts(".node.solved .binding"), testing::UnorderedElementsAre("x = A", "x = B"));
  browser().click("#fold");
  EXPECT_THAT(texts(".node"), ElementsAre(HasSubstr("2 answers")));
  browser().click("button.fold");
  EXPECT_THAT(texts(".node"), SizeIs(testing::Gt(1)));
}

TEST_F(Pages, MachineTrace) {
  open("solve configs/acrwl/queens.acrwl --goal 'queens(4) == board' --trace");
  EXPECT_THAT(texts("#answers td.term"), SizeIs(2));
  EXPECT_THAT(texts(".node"), Contains(HasSubstr("queens(n) ->")));
  EXPECT_THAT(texts(".node .matched"), Contains("n = 4"));
  browser().click("#unfold");
  EXPECT_THAT(texts(".node.barren"), SizeIs(testing::Gt(0)));
  browser().click("#fruitful");
  EXPECT_THAT(texts(".node.barren"), SizeIs(0));
  EXPECT_THAT(texts(".node.solved .binding"),
              testing::UnorderedElementsAre("board = [2, 4, 1, 3]", "board = [3, 1, 4, 2]"));
}

TEST_F(Pages, Sweep) {
  open("bench configs/gamma/primes.yaml --set n=20,200,2000 --repeats 3 --timeout 0.5");
  EXPECT_THAT(texts("tbody tr"), SizeIs(15));
  EXPECT_THAT(texts(".line[points]"), SizeIs(9));
  EXPECT_THAT(texts(".whisker"), SizeIs(15 - texts("tr.unfinished").size()));
  // On a log axis, sizes in one ratio are equally far apart.
  const std::vector<double> x = browser().evaluate(
      "[...document.querySelector('.series:last-child').querySelectorAll('circle')].map((one) => "
      "one.cx.baseVal.value)");
  ASSERT_THAT(x, SizeIs(3));
  EXPECT_NEAR(x[1] - x[0], x[2] - x[1], 0.1);
}

TEST_F(Pages, Cells) {
  open("bench configs/planner/workshop.yaml configs/acrwl/queens.acrwl --threads 1,2 --repeats 3");
  EXPECT_THAT(texts("h2"), ElementsAre("configs/planner/workshop.yaml", "configs/acrwl/queens.acrwl"));
  EXPECT_THAT(texts("tbody tr"), SizeIs(18));
  EXPECT_THAT(texts("tr.best"), SizeIs(2));
  EXPECT_THAT(texts(".ranges > span"), Contains("compiled, 2 threads"));
}

TEST_F(Pages, NamesStayText) {
  for (const std::string& command : commands_with_markup(scratch)) {
    open(command);
    EXPECT_THAT(texts("h1, td"), Contains(HasSubstr(std::string(markup)))) << command;
    EXPECT_THAT(texts("img"), IsEmpty());
    EXPECT_THAT(texts("script"), SizeIs(2));
  }
}

}  // namespace
}  // namespace retort::test
