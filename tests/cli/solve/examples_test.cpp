// Every program in configs/acrwl gives its known answers, and each answer has a proof.

#include <filesystem>
#include <map>
#include <set>
#include <sstream>

#include <gmock/gmock.h>

#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

namespace retort::test {
namespace {

using AnswerLines = std::set<std::string>;

AnswerLines proved_answers(const std::string& name, const std::string& options = "--all") {
  const Outcome outcome = retort("solve configs/acrwl/" + name + ".acrwl --proof --timeout 120 " + options);
  EXPECT_LE(outcome.status, 1) << outcome.err;
  const std::string verdict =
      name == "jugs" ? "  checked in GORC, with 1 assumed of fails, once or solutions" : "  checked in GORC";
  AnswerLines answers;
  std::size_t proofs = 0;
  std::istringstream lines(outcome.out);
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with(' ')) answers.insert(line);
    if (line == verdict) ++proofs;
  }
  EXPECT_EQ(proofs, answers.size());
  return answers;
}

TEST(AcrwlExamples, SolveTheirOwnGoals) {
  const std::map<std::string, AnswerLines> expected{
      {"blocks",
       {"plan = [Unstack(B3, B1), Putdown(B3), Pickup(B2), Stack(B2, B3), Pickup(B1), Stack(B1, B2)]"}},
      {"coin", {"r = 0", "r = 2"}},
      {"datatypes",
       {"front = Unit(1), back = Then(Unit(2), Unit(3))", "front = Then(Unit(1), Unit(2)), back = Unit(3)"}},
      {"dominoes", {"spots = [1, 2, 3, 1, 4]", "spots = [1, 3, 2, 1, 4]"}},
      {"folds", {"shortest = [\"a\", \"to\", \"be\"], squares = 20, added = [11, 12]"}},
      {"grammar",
       {"tree = Sum(Leaf(1), Sum(Leaf(2), Leaf(3)))", "tree = Sum(Sum(Leaf(1), Leaf(2)), Leaf(3))"}},
      {"jugs", {"litres = {0, 3, 6, 9}"}},
      {"money", {"send = [9, 5, 6, 7], more = [1, 0, 8, 5], money = [1, 0, 6, 5, 2]"}},
      {"mutation", {"x = A", "x = B"}},
      {"odds", {"xs = [1, 3, 5, 7]"}},
      {"parsers", {"value = 14"}},
      {"paths", {"shortest = Graph({[Edge(1, 2, 4), Edge(1, 3, 5), Edge(2, 3, 1), Edge(3, 1, 2)]})"}},
      {"queens",
       {"board = [2, 4, 6, 1, 3, 5]", "board = [3, 6, 2, 5, 1, 4]", "board = [4, 1, 5, 2, 6, 3]",
        "board = [5, 3, 1, 6, 4, 2]"}},
      {"select", {"x = A", "x = B", "x = C"}},
      {"sorting", {"xs = [1, 2, 3, 3, 4, 5, 6, 7, 8, 9]"}},
      {"undefined", {"yes"}},
  };
  for (const auto& file : std::filesystem::directory_iterator(project_path("configs/acrwl"))) {
    const std::string name = file.path().stem();
    ASSERT_TRUE(expected.contains(name)) << name << " has no test";
    EXPECT_EQ(proved_answers(name), expected.at(name)) << name;
  }
}

TEST(AcrwlExamples, SolveThePapersOtherGoals) {
  const auto first = [](const std::string& name, const std::string& goal) {
    return proved_answers(name, "--answers 1 --goal '" + goal + "'");
  };
  EXPECT_EQ(first("select", "Suc(Suc(Suc(Zero))) == select(naturalsFrom(Zero))"), AnswerLines{"yes"});
  EXPECT_EQ(first("select", "draw(zeros) == x"), AnswerLines{"x = Zero"});
  EXPECT_EQ(first("undefined", "unit({True, False})"), AnswerLines{});
  EXPECT_EQ(first("mutation", "x == Wrap(x)"), AnswerLines{"x = Core"});
  EXPECT_EQ(first("mutation", "x == Dusk, Sky(x) == Sky(Twilight)"), AnswerLines{"x = Dusk"});
  EXPECT_EQ(first("mutation", "x == Suc(y), y == Suc(x)"), AnswerLines{});
  EXPECT_EQ(first("datatypes", "Put(x, Put(1, NoBag)) == Put(1, Put(2, NoBag))"), AnswerLines{"x = 2"});
  EXPECT_EQ(first("datatypes", "Join(1, Join(x, NoGroup)) == Join(1, NoGroup)"), AnswerLines{"x = 1"});
  EXPECT_EQ(first("datatypes",
                  "Union(Single(1), Union(x, Single(2))) == Union(Union(Single(2), Single(3)), Single(1))"),
            AnswerLines{"x = Single(3)"});
}

TEST(AcrwlExamples, ThatThePaperRulesOutAreRefused) {
  const Scratch scratch;
  const auto complaint = [&](const std::string& text) {
    return retort("check " + scratch.write("bad.acrwl", text)).err;
  };
  EXPECT_THAT(complaint("eq(x, x) -> True"), testing::HasSubstr("linear"));
  EXPECT_THAT(complaint("data H = E | U(H, H)\nequation U(xs, E) ~ xs"), testing::HasSubstr("collapsing"));
  EXPECT_THAT(complaint("data N = Z | S(N)\nequation S(x) ~ S(y)"), testing::HasSubstr("not regular"));
}

}  // namespace
}  // namespace retort::test
