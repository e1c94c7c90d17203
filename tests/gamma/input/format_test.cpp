// The YAML format: what programs mean, and what is said of wrong ones.

#include <gmock/gmock.h>

#include "tests/gamma/gamma_support.hpp"
#include "tests/support/paths.hpp"

namespace retort::gamma {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::string program(const std::string& reaction, const std::string& multiset, const std::string& more = "") {
  return "reactions:\n  r: {" + reaction + "}\nmultiset: " + multiset + "\n" + more;
}

/// The result, which the compiled engine, the store and narrowing must agree on.
std::string agreed(const std::string& yaml, const LoadOptions& options = {}) {
  std::string result = stable_multiset(yaml, {.load = options});
  EXPECT_EQ(stable_multiset(yaml, {.run = {.schedule = Schedule::fair}, .load = options}), result) << yaml;
  EXPECT_EQ(stable_multiset(yaml, {.run = {.engine = Engine::narrowing}, .load = options}), result) << yaml;
  return result;
}

TEST(GammaFormat, ListsRangesCountsAndExpressions) {
  EXPECT_EQ(agreed(program("replace: abs(-2) of A", "[max(2, 3) of A, 1..min(2, 9)]")), "1, 2, A");
  EXPECT_EQ(agreed("reactions:\nparameters: {n: 3, m: n * 2}\nmultiset: [2 of 1..2, n of H, 0 of O, 5..4, m "
                   "+ 1, -1..-1]"),
            "-1, 1, 1, 2, 2, 7, H, H, H");
  EXPECT_EQ(agreed(program("replace: k of Penny, by: [Coin(k), 1..2]", "7 of Penny", "parameters: {k: 5}")),
            "1, 2, Coin(5), Penny, Penny");
}

TEST(GammaFormat, ReadsQuotedWordsAsStrings) {
  EXPECT_EQ(agreed(program("replace: Salt", R"(["to be", "or", "Not", "Salt", "A(1) ", "4"])")),
            R"(4, "Not", "or", "to be", A(1))");
}

TEST(GammaFormat, TellsThousandsCommasFromListsOfNumbers) {
  for (const char* multiset : {"1,500 of H2", "[O2, 1,500 of H2]", "1,500 of \"a\""})
    EXPECT_THAT(errors_of(program("replace: Z", multiset)), HasSubstr("write 1500")) << multiset;
  EXPECT_THAT(errors_of(program("replace: Z", "20,000 of 7")), HasSubstr("write 20000"));
  for (const char* reaction :
       {"replace: [1,500 of H2]", "replace: Z, by: [1,500 of H2]", "replace: Z, by: 1,500 of H2"})
    EXPECT_THAT(errors_of(program(reaction, "H2")), HasSubstr("write 1500")) << reaction;

  const auto warnings = [](const std::string& multiset) {
    return try_program("reactions:\nmultiset: " + multiset).warnings;
  };
  for (const char* doubtful : {"1,500 of 7", "2,5 of H2", "2..1,000", "1,000,000"})
    EXPECT_THAT(warnings(doubtful), HasSubstr("is not one number")) << doubtful;
  for (const char* good :
       {"1,500", "[1,200,300]", "[1,2 of 3]", "1, 500 of H2", "[H2,500 of O2]", "[0.5,100 of A]"})
    EXPECT_EQ(warnings(good), "") << good;
  EXPECT_EQ(stable_multiset("reactions:\nmultiset: [1,200,300]"), "1, 200, 300");
}

TEST(GammaFormat, SetsParameters) {
  const std::string yaml =
      "reactions:\nparameters: {n: 1, word: hello, ok: true, xs: [1, 2]}\nmultiset: [(n, word, ok, xs)]";
  EXPECT_EQ(agreed(yaml), R"((1, "hello", True, [1, 2]))");
  EXPECT_EQ(agreed(yaml, {{"n=2.5", "word=007", "xs=[]"}}), R"((2.5, "007", True, []))");
  EXPECT_THAT(errors_of(yaml, {.load = {{"wrod=1"}}}), HasSubstr("did you mean 'word'?"));
  EXPECT_THAT(errors_of(yaml, {.load = {{"n"}}}), HasSubstr("expected name=value"));
  EXPECT_THAT(errors_of(yaml, {.load = {{"n=n + 1"}}}), HasSubstr("only the parameters before it"));
}

TEST(GammaFormat, TellsAParametersTextFromAnExpression) {
  EXPECT_EQ(agreed(R"-(
parameters: {a: 3, b: a-1, c: x-ray, d: "12", e: "a/z", f: 2024-01-31, g: "P(a, 1)", h: Red, i: "Red"}
reactions:
multiset: (b, c, d, e, f, g, h, i))-"),
            R"-((2, "x-ray", "12", "a/z", "2024-01-31", P(3, 1), Red, "Red"))-");
}

TEST(GammaFormat, APatternMeetsOnlyItsType) {
  EXPECT_EQ(agreed(program("replace: [x, y], by: x + y", R"([1, 2, 0.5, 0.25, "a", "b", A, (1, 2)])")),
            R"(3, 0.75, "a", "b", (1, 2), A)");
}

TEST(GammaFormat, APolymorphicPatternMeetsEachType) {
  EXPECT_EQ(agreed(program("replace: x, keep: y, if: x <= y",
                           R"([1, 2, "a", "b", A, B, (1, 2), (1, 3), [], [1]])")),
            R"(2, "b", [1], (1, 3), B)");
}

TEST(GammaFormat, AWholeNumberServesFloats) {
  EXPECT_EQ(agreed(program("replace: x, by: x / 2, if: x > 1", "[3.0, 0.5]")), "0.5, 0.75");
  EXPECT_EQ(agreed(program("replace: [(i, t)], if: i > 1 and t < limit", "[(1, 0.5), (2, 0.5), (3, 9.5)]",
                           "parameters: {limit: 3}")),
            "(1, 0.5), (3, 9.5)");
  const TrialResult mixed = try_program(program("replace: x, if: x > 0", "[1, 2.5]"));
  EXPECT_EQ(mixed.multisets.front(), "2.5");
  EXPECT_THAT(mixed.warnings, HasSubstr("meets Int but not Float"));
}

TEST(GammaFormat, TheDataGivesAFieldItsType) {
  EXPECT_EQ(agreed(program("replace: w, by: [Count(w, 1)]", R"([Start, "a"])")), R"(Count("a", 1), Start)");
}

TEST(GammaFormat, JoinsStringsWhereThereAreNoLists) {
  EXPECT_EQ(agreed(program("replace: [x, y], by: x ++ y", R"(["ab", "ab"])")), R"("abab")");
  EXPECT_EQ(agreed(program("replace: [x, y], by: x ++ y", R"(["ab", "ab", 1])")), R"(1, "abab")");
  EXPECT_EQ(agreed(program("replace: [W(x), W(y)], by: W(x ++ y)", R"(2 of W("ab"))")), R"(W("abab"))");
}

TEST(GammaFormat, WidensAColumnForAProgramThatWantsFloats) {
  const test::Scratch scratch;
  const LoadOptions options{.inputs = {"Price=" + scratch.write("prices.csv", "item,price\n1,10\n2,25\n")}};
  EXPECT_EQ(agreed(program("replace: [Price(i, p)], by: [(i, p * 1.5)]", "[]"), options),
            "(1, 15.0), (2, 37.5)");
}

TEST(GammaFormat, MatchesInsideCollections) {
  EXPECT_EQ(
      agreed(program("replace: 'Bag({[x | xs]})', by: [Bag(xs), x], if: x > 1", "'Bag({[3, 1, 2, 3]})'")),
      "2, 3, 3, Bag({[1]})");
  EXPECT_EQ(agreed(program("replace: x, keep: 'Ban({x | _})'", "[1..4, 'Ban({4, 2})']")),
            "1, 3, Ban({2, 4})");
  EXPECT_EQ(agreed(program("replace: x, keep: [Link(x, 5)]", "[1..9, Link(5, 2), Link(8, 5), Link(1, 3)]",
                           "functions: |\n  data Link = Link(Int, Int)\n  equation Link(x, y) ~ Link(y, x)")),
            "1, 3, 4, 5, 6, 7, 9, Link(1, 3), Link(2, 5), Link(5, 8)");
}

TEST(GammaFormat, FunctionsMayHaveNoValueOrSeveral) {
  EXPECT_EQ(agreed(program("replace: x, by: Name(name(x))", "1..2", "functions: name(1) -> \"one\"")),
            R"(2, Name("one"))");
  EXPECT_EQ(agreed(program("replace: x, if: x == either(2, 4)", "1..5",
                           "functions: |\n  either(x, _) -> x\n  either(_, y) -> y")),
            "1, 3, 5");
}

TEST(GammaFormat, AUsersNamesNeverClashWithGeneratedOnes) {
  EXPECT_EQ(agreed(R"(
parameters: {result: 1, m: 2}
functions: |
  data Molecule = OfInt(Int)
  step(x) -> x + m
reactions:
  max: {replace: [rest, step], by: [max(rest, step)], if: rest > 0}
  "2 + 2, 東京": {replace: Go, by: OfInt(step(result))}
  if: {replace: Stop}
multiset: [1..3, Go, Stop])"),
            "3, OfInt(3)");
}

TEST(GammaFormat, WarnsOfLikelyMistakes) {
  const auto warnings = [](const std::string& yaml) {
    return try_program(yaml, {.limits = {.steps = 9}}).warnings;
  };
  EXPECT_THAT(warnings(program("replace: x, if: x > 0", R"(["a"])")),
              HasSubstr("test.yaml:2:16: warning: the reaction 'r' can meet no element"));
  EXPECT_THAT(warnings(program("replace: Lable(x)", "Label(1)")), HasSubstr("did you mean 'Label'?"));
  EXPECT_THAT(warnings(program("replace: A(n)", "A(1)", "parameters: {n: 2}")),
              HasSubstr("hides the parameter"));
  EXPECT_THAT(warnings(program("replace: [X, Y], by: X", "1..3")),
              HasSubstr("a variable starts with a small letter"));
  EXPECT_THAT(warnings(program(R"(replace: "the")", R"(["a"])")), HasSubstr("these quotes are YAML's"));
  EXPECT_THAT(warnings(program("keep: A, by: B", "A")), HasSubstr("uses up no element"));
  EXPECT_EQ(warnings(program("replace: [x, y], by: x + y", "[]")), "");
}

TEST(GammaFormat, RefusesMistakesWhereTheyStand) {
  const std::vector<std::array<std::string, 3>> cases{
      {program("replace: x, by: x + zed", "1"), "2:27", "'zed' is in no pattern"},
      {program("replace: x + 1", "1"), "2:16", "has no value here"},
      {program("if: 1 < 2", "1"), "2:3", "has no pattern"},
      {program("replace: x, whne: x > 0", "1"), "2:19", "whne"},
      {program("replace: A(x), by: x + 1", R"(A("a"))"), "3:11", "the data has the form A(String)"},
      {program("replace: x, if: x + 1", "1"), "2:23", "Bool"},
      {program("replace: A(x)", "A(1, 2)"), "3:11",
       "'A' has 2 arguments here, but 1 argument at test.yaml:2"},
      {program("replace: [n, 1..n]", "1"), "2:23", "may use only parameters"},
      {program("replace: x, by: [(x, x)]", "1"), "2:3", "ever more types"},
      {program("replace: x, by: sqr(x)", "1"), "2:23", "sqrt"},
      {program("replace: x", "[apple]"), "3:12", "a string stands in double quotes"},
      {program("replace: x", "1..2.5"), "3:14", "must be an Int"},
      {program("replace: x", "A([1..3])"), "3:14", "a range may stand only for"},
      {program("replace: x", "-1 of A"), "3:11", "cannot be negative"},
      {program("replace: x", "1", "parameters: {N: 1}"), "4:14", "small letter"},
      {program("replace: x", "1", "stages: []"), "4:9", "not both"},
      {"reactions: {replace: x}", "1:13", "a reaction needs a name"},
      {"multiset: 1", "1:1", "needs 'reactions' or 'stages'"},
  };
  for (const auto& [yaml, place, cause] : cases)
    EXPECT_THAT(errors_of(yaml), AllOf(HasSubstr("test.yaml:" + place), HasSubstr(cause))) << yaml;
}

TEST(GammaFormat, RefusesRangesOrAnEndThatIsTooLarge) {
  EXPECT_THAT(errors_of(program("replace: x", "A(1..100000, 1..100000)")),
              HasSubstr("more than 1000000000 elements"));
  EXPECT_THAT(errors_of(program("replace: x", "1..100000000000000000000")), HasSubstr("too large"));
}

TEST(GammaFormat, GuessesAFieldsTypeAmongManyReactions) {
  std::string yaml = "reactions:\n";
  for (int i = 0; i < 10; ++i) yaml += "  idle" + std::to_string(i) + ": {replace: x, if: x == 0.5}\n";
  EXPECT_EQ(stable_multiset(yaml + "  r: {replace: w, by: Word(w)}\nmultiset: [\"a\"]"), R"(Word("a"))");
}

TEST(GammaListing, PrintsLongResultsInOrderOnAnyNumberOfThreads) {
  std::string expected = "0";
  for (int n = 1; n <= 100'000; ++n)
    expected += ", " + std::to_string(n) + (n == 70'000 ? ", 70000, 70000" : "");
  for (const std::size_t threads : {1, 2, 8})
    EXPECT_TRUE(stable_multiset("reactions:\nmultiset: [2 of 70000, 1..100000, 0]", {.threads = threads}) ==
                expected);
}

}  // namespace
}  // namespace retort::gamma
