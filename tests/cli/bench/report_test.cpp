// What can be checked of `--report` without a browser, and the drawing in a terminal. tests/browser has the
// rest.

#include <filesystem>
#include <map>
#include <set>

#include <gmock/gmock.h>

#include "tests/support/markup.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

namespace retort::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::Not;

class Report : public testing::Test {
 protected:
  /// Runs the command, and gives the data in its page.
  nlohmann::json page_of(const std::string& command, int status = 0) {
    const Outcome outcome = retort(command + " --report " + scratch.path("page.html"));
    EXPECT_EQ(outcome.status, status) << outcome.err;
    page = read_file(scratch.path("page.html"));
    return data_in(page);
  }

  std::vector<std::string> notes_of(const std::string& command, int status = 0) {
    const nlohmann::json data = page_of(command, status);
    EXPECT_LT(page.size(), 2'000'000U);
    return data["page"]["notes"];
  }

  std::size_t occurrences(std::string_view text) const {
    std::size_t count = 0;
    for (std::size_t at = 0; (at = page.find(text, at)) != std::string::npos; ++at) ++count;
    return count;
  }

  Scratch scratch;
  std::string page;
};

TEST_F(Report, PagesAreSelfContainedAndKeepNamesAsText) {
  for (const std::string& command : commands_with_markup(scratch)) {
    EXPECT_THAT(page_of(command).dump(), HasSubstr(std::string(markup))) << command;
    EXPECT_EQ(occurrences("</script>"), 2U);
    for (const char* text : {"<img", "<!--", "://", "<link", " href", "url(", "@import", "innerHTML"})
      EXPECT_EQ(occurrences(text), 0U) << text;
    EXPECT_THAT(page, HasSubstr("default-src 'none'"));
  }
}

TEST_F(Report, LeavesTheResultAsItIs) {
  for (const std::string command : {"plan configs/planner/sussman.yaml", "gamma configs/gamma/primes.yaml",
                                    "solve configs/acrwl/queens.acrwl"})
    EXPECT_EQ(retort(command + " --report " + scratch.path("page.html")).out, retort(command).out);
}

TEST_F(Report, SaysWhyThereIsNoResult) {
  const std::string cycle =
      scratch.write("p.yaml", "domain: blocksworld\ninitial: [[a], [b]]\ngoal: on(a, b), on(b, a)\n");
  EXPECT_THAT(page_of("plan " + cycle, 1)["reason"].get<std::string>(), HasSubstr("on(a, b)"));
  EXPECT_THAT(page_of("gamma configs/gamma/sum.yaml --max-steps 5", 3)["page"]["summary"].get<std::string>(),
              HasSubstr("not stable after 5 reactions; stopped by the step limit"));
}

TEST_F(Report, SmallResultsAreWhole) {
  EXPECT_THAT(notes_of("gamma configs/gamma/primes.yaml"), testing::IsEmpty());
  const nlohmann::json last = page_of("gamma configs/gamma/primes.yaml")["history"]["moments"].back();
  EXPECT_EQ(last["size"], 10);
  EXPECT_EQ(last["fired"][0], 19);
}

TEST_F(Report, LargeResultsAreSampledAndThePageSaysSo) {
  const std::string many =
      scratch.write("many.yaml", "reactions: {wrap: {replace: x, by: Box(x + 0)}}\nmultiset: 1..30000\n");
  EXPECT_THAT(notes_of("gamma " + many), Contains(HasSubstr("a sample of 500 elements")));
  const std::string endless =
      scratch.write("from.acrwl", "from(n) -> n\nfrom(n) -> from(n + 1)\ngoal from(0) == x\n");
  const std::vector<std::string> notes = notes_of("solve " + endless + " --answers 2000 --trace");
  EXPECT_THAT(notes, Contains(HasSubstr("the first 1000 of 2000")));
  EXPECT_THAT(notes, Contains(HasSubstr("The derivation is a sample")));
}

TEST_F(Report, ADerivationShowsBindingsAndTheWaysToAnswers) {
  const std::string program =
      scratch.write("d.acrwl", "digit -> 1\ndigit -> 2\ndigit -> 3\ngoal digit == x, odd(x)\n");
  for (const char* engine : {"narrowing", "lncec", "binding --brief"}) {
    const nlohmann::json tree = page_of("solve " + program + " --trace --engine " + engine)["tree"];
    EXPECT_EQ(tree[0]["answers"], 2) << engine;
    std::map<std::string, std::set<int>> answers_below;
    for (const nlohmann::json& node : tree)
      for (const std::string binding : node["bindings"])
        answers_below[binding].insert(node["answers"].get<int>());
    EXPECT_THAT(answers_below["x = 1"], Contains(1)) << engine;
    EXPECT_EQ(answers_below["x = 2"], std::set{0}) << engine;
    EXPECT_THAT(answers_below["x = 3"], Contains(1)) << engine;
  }
}

TEST_F(Report, RefusesABadPathAndLeavesNoHalfPage) {
  const std::string plan = "plan configs/planner/sussman.yaml ";
  const std::string path = scratch.path("page.html");
  for (const std::string& command :
       {plan + "--report " + scratch.path("no/such.html"), plan + "--report -",
        plan + "--report " + scratch.path("p.yaml"), plan + "--explore --report " + path,
        plan + "--report " + path + " -o " + path, "plan missing.yaml --report " + path}) {
    EXPECT_EQ(retort(command).status, 2) << command;
    EXPECT_TRUE(std::filesystem::is_empty(scratch.path())) << command;
  }
}

std::string on_terminal(const std::string& settings, const std::string& arguments) {
  std::string shown = shell("script -qec 'env " + settings + " retort plan " + arguments + "' /dev/null").out;
  std::erase(shown, '\r');
  return shown;
}

TEST(Drawing, ShowsTheTowersBeforeAndAfterThePlan) {
  EXPECT_THAT(on_terminal("TERM=xterm NO_COLOR=1", "configs/planner/sussman.yaml"),
              testing::StartsWith(R"(   [b3]
   [b1] [b2]
  ───────────

unstack(b3, b1)
putdown(b3)
pickup(b2)
stack(b2, b3)
pickup(b1)
stack(b1, b2)

   [b1]
   [b2]
   [b3]
  ──────
)"));
}

TEST(Drawing, ColourFollowsTheTerminal) {
  const std::string file = "configs/planner/sussman.yaml";
  EXPECT_THAT(on_terminal("TERM=xterm NO_COLOR=", file), HasSubstr("m[b3]\x1b[0m"));
  EXPECT_THAT(on_terminal("TERM=dumb NO_COLOR=", file), Not(HasSubstr("\x1b[0m")));
}

TEST(Drawing, IsOnlyForASmallBlocksworldAsTextOnATerminal) {
  const Scratch scratch;
  const std::string large = scratch.write(
      "p.yaml", "domain: blocksworld\ninitial: [[a,b,c,d,e,f,g,h,i,j,k,l,m]]\ngoal: table(m)\n");
  for (const std::string& shown : {retort("plan configs/planner/sussman.yaml").out,
                                   on_terminal("", "configs/planner/sussman.yaml --json"),
                                   on_terminal("", "configs/planner/hanoi.yaml"), on_terminal("", large)}) {
    EXPECT_THAT(shown, HasSubstr("("));
    EXPECT_THAT(shown, Not(HasSubstr("─")));
  }
}

}  // namespace
}  // namespace retort::test
