// The pages of `gamma`, `solve` and `bench`, used as a reader uses them, and what all pages have in common.

#include "tests/browser/pages/pages.hpp"

#include "tests/support/markup.hpp"

namespace retort::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::IsSupersetOf;
using testing::SizeIs;

TEST_F(Pages, Gamma) {
  open("gamma configs/gamma/components.yaml");
  EXPECT_THAT(texts(".legend li"), IsSupersetOf({"sizefrom 11 to 11", "label7", "forward2"}));
  EXPECT_THAT(texts(".line[points]"), SizeIs(4));
  EXPECT_THAT(texts("#results li"), Contains("Label(6, 1)"));
  browser().click("#by-seconds");
  EXPECT_THAT(texts("text.x"), Contains(testing::EndsWith("s")));
  browser().click("#by-steps");
}

TEST_F(Pages, GammaWithRates) {
  open("gamma configs/gamma/enzyme.yaml");
  EXPECT_THAT(texts("#results li"), Contains("300 of Product"));
  open("gamma configs/gamma/epidemic.yaml --until 0");
  open("gamma configs/gamma/epidemic.yaml --runs 200 --until 120");
  EXPECT_THAT(texts("figcaption"),
              ElementsAre(HasSubstr("200 runs"), "Susceptible", "Infected", "Recovered"));
  EXPECT_THAT(texts(".band:not([points=''])"), SizeIs(6));
  EXPECT_THAT(texts("#results"), SizeIs(0));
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
