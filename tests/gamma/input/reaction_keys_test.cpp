// `given`, `ensure`, `unless`, `priority`, `let`, computed fields, batches, loops and `output`: what the
// random programs do not reach, and what is said of mistakes.

#include <gmock/gmock.h>

#include "tests/gamma/gamma_support.hpp"

namespace retort::gamma::keys {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

/// The reaction is on line 2, and `more` begins on line 4.
std::string program(const std::string& reaction, const std::string& multiset, const std::string& more = "") {
  return "reactions:\n  r: {" + reaction + "}\nmultiset: " + multiset + "\n" + more;
}

/// The one result, which every way of running must give.
std::string agreed(const std::string& yaml) {
  std::string result = stable_multiset(yaml, {.run = {.schedule = Schedule::fair}});
  for (const Schedule schedule : {Schedule::automatic, Schedule::random, Schedule::maximal})
    EXPECT_EQ(stable_multiset(yaml, {.run = {.schedule = schedule}}), result) << yaml;
  EXPECT_EQ(stable_multiset(yaml, {.run = {.engine = Engine::narrowing}}), result) << yaml;
  EXPECT_THAT(try_program(yaml, {.run = {.all = true}}).multisets, ElementsAre(result)) << yaml;
  return result;
}

struct Complaint {
  const char* text;
  const char* cause;
};

TEST(GammaKeys, FlowMapsKeepTheCommasOfTheirValues) {
  EXPECT_EQ(agreed(program("replace: A(x), let: {y: max(x, 3), z: y + 1}, by: B(y, z)", "A(1)")), "B(3, 4)");
  EXPECT_EQ(agreed(program("replace: A(x), unless: B(x, m) where m > max(1, x), C(x), by: D(x)",
                           "A(1..3), B(1, 2), B(2, 2), C(3)", "output: D(_)")),
            "D(2)");
}

TEST(GammaKeys, ALetMayHoldAnyData) {
  EXPECT_EQ(
      agreed(program(R"(replace: A(x), let: {l: [x, x], s: '"a"', b: x > 0, m: "{[x]}"}, by: C(l, s, b, m))",
                     "A(0)")),
      R"(C([0, 0], "a", False, {[0]}))");
}

TEST(GammaKeys, ALetThatAPatternBindsIsAnEquation) {
  EXPECT_EQ(agreed(program("replace: A(x), B(y), let: {y: x + 1}, by: C(y)", "A(1), B(1), B(2)")),
            "B(1), C(2)");
}

TEST(GammaKeys, IntPrioritiesCompareWithFloatOnes) {
  EXPECT_EQ(agreed(R"(
reactions:
  half: {replace: A(x), priority: 0.5, by: Half(x)}
  own: {replace: A(x), priority: x, by: Own(x)}
  zero: {replace: A(2), by: Zero}
multiset: A(-1), A(1), A(2))"),
            "Half(1), Own(-1), Zero");
}

TEST(GammaKeys, AParameterWinsOverAVariableOnlyInCountsAndRanges) {
  const std::string yaml = program("replace: A(n), unless: B(n), by: [C(n), n of D, E(1..n)], priority: n",
                                   "A(1), B(2)", "parameters: {n: 2}");
  EXPECT_EQ(agreed(yaml), "B(2), C(1), D, D, E(1), E(2)");
  EXPECT_THAT(try_program(yaml).warnings,
              AllOf(HasSubstr("test.yaml:2:47: warning: in a count or a range, 'n' is the parameter"),
                    HasSubstr("hides the parameter")));
  EXPECT_EQ(agreed(program("replace: A, unless: B(n + 0), by: C", "A, B(1)", "parameters: {n: 2}")),
            "B(1), C");
}

TEST(GammaKeys, ElementsOfSeveralTypes) {
  EXPECT_EQ(
      agreed(program("given: x, unless: y where y < x, ensure: Least(x), if: x > 0", R"(3, 2, "a", B)")),
      R"(2, 3, "a", B, Least(2))");
  EXPECT_EQ(agreed(program("given: W(w), unless: Stop(w), ensure: K(w ++ \"s\")",
                           R"(W("a"), W("b"), Stop("b"))", "output: K(_)")),
            R"(K("as"))");
  EXPECT_EQ(agreed(program("replace: A", R"(1, -1, "s", (1, 2), B)", "output: x where x > 0, (_, _)")),
            "1, (1, 2)");
  EXPECT_EQ(agreed(program("unless: _, by: C", "[]")), "C");
  EXPECT_EQ(agreed(program("unless: _, by: C", "1.5")), "1.5");
}

TEST(GammaKeys, AnAbsenceMeetsEveryTypeThatItFits) {
  const auto fires = [](const std::string& absent, const std::string& multiset) {
    return agreed(program("replace: Go, by: Done, unless: " + absent, "Go, " + multiset, "output: Done")) ==
           "Done";
  };
  EXPECT_FALSE(fires("(a, b) where a < b", R"((2, 1), ("a", "b"))"));
  EXPECT_FALSE(fires("(a, b) where a < b", R"((1, 2), ("b", "a"))"));
  EXPECT_TRUE(fires("(a, b) where a < b", R"((2, 1), ("b", "a"))"));
  EXPECT_FALSE(fires("y where y + y > y", "-1, 2.5"));
  EXPECT_FALSE(fires("y where y > 2", "2.5"));
  EXPECT_FALSE(fires("(y, _) where y > 2", R"((0.5, 1), (2.5, "a"))"));
  EXPECT_FALSE(fires("(y, _) where y > 2", R"((0.5, 1), (1, 1), (3, "a"))"));
}

TEST(GammaKeys, AnAbsenceMeetsATypeThatItsOwnStageMakes) {
  EXPECT_EQ(agreed(R"y(
reactions:
  late: {replace: Go, unless: "(_, _)", by: Done, priority: 1}
  early: {replace: Word(w), by: "(w, w)"}
multiset: Go, Word("a"))y"),
            R"(("a", "a"), Go)");
}

TEST(GammaKeys, AnAbsenceGuardsWhatItDoesNotNeed) {
  for (const std::string use :
       {"let: {q: 6 / x}, by: B(q)", "by: B(6 / x), priority: 6 / x", "ensure: B(max(6 / x, abs(x)))"})
    EXPECT_EQ(
        agreed(program("replace: A(x), unless: Zero(x), " + use, "A(0), A(2), Zero(0)", "output: B(_)")),
        "B(3)");
}

TEST(GammaKeys, AProductDoesNotFailInAMatchThatNeverHasItsTurn) {
  EXPECT_EQ(agreed(program("replace: [Go, A(x)], by: B(6 / x), priority: -x", "Go, A(0), A(2)")),
            "A(0), B(3)");
}

TEST(GammaKeys, PatternsInsideCollections) {
  EXPECT_EQ(agreed(program(R"y(given: "Bag({[x | _]})", unless: "Ban({[x | _]})", ensure: In(x))y",
                           R"y("Bag({[1, 2, 3]}), Ban({[2]})")y", "output: In(_)")),
            "In(1), In(3)");
  EXPECT_EQ(agreed(program(R"y(replace: "Bag({[x, x + 1 | r]})", by: "Bag(r), P(x)", priority: -x)y",
                           R"y("Bag({[1, 2, 3]})")y")),
            "Bag({[1]}), P(2)");
}

TEST(GammaKeys, TheUserMayTakeTheNamesThatTheTranslationWants) {
  std::string yaml = "functions: |\n";
  for (const char* name :
       {"ensure", "copies", "across", "blocked", "offer", "beaten", "passes", "shown", "parts", "hide"})
    yaml += std::string("  ") + name + "(a) -> a\n";
  for (const char* name : {"m", "k", "x", "y", "rest", "next", "priority", "other", "field", "each", "value"})
    yaml += std::string("  ") + name + " -> 2\n";
  EXPECT_EQ(agreed(yaml + R"y(
stages:
  - repeat: 2
    stages:
      - r: {replace: "A(a), B(a + 1)", unless: "Z(a, _)", by: a of C(1..a), ensure: D(ensure(a)..copies(k)), priority: a}
multiset: A(2), B(3), Z(1, 1)
output: C(_), D(_))y"),
            "C(1), C(1), C(2), C(2), D(2)");
}

TEST(GammaKeys, WhereIsStillANameForAVariable) {
  EXPECT_EQ(agreed(program("replace: where, by: A(where), if: where > 0", "1")), "A(1)");
  EXPECT_EQ(agreed(program("replace: At(who, where), unless: Shut(where), by: In(who)", "At(1, 2), Shut(3)")),
            "In(1), Shut(3)");
}

TEST(GammaKeys, MistakesInAReaction) {
  for (const auto& [reaction, cause] : std::initializer_list<Complaint>{
           {"replace: A(x), unles: B(x)", "did you mean 'unless'?"},
           {"if: 1 > 0", "has no pattern and no product"},
           {"replace: A(x) where x > 3", "'replace' takes no 'where': put the condition under 'if'"},
           {"given: A(x) where x > 3, ensure: C", "'given' takes no 'where'"},
           {"replace: [A(x), x > 3]", "'replace' takes patterns, and this is a condition"},
           {"replace: A(x), unless: x > 3", "or negate it under 'if'"},
           {"replace: A(x), unless: not B(x)", "'unless' takes patterns, and this is a condition"},
           {"replace: A(x), unless: B(y) where", "expected a condition after 'where'"},
           {"replace: A(x), unless: B(y) where y > 1, y < 3", "join the conditions after 'where' with 'and'"},
           {"replace: A(x), unless: B(y) where y + 1", "but Bool is expected"},
           {"replace: A(x), unless: B(y), if: y > x", "'y' has a value only in its pattern of 'unless'"},
           {"replace: A(x), unless: 2 of B(x)", "'unless' asks that no element fit"},
           {"given: 2 of A(x), ensure: C", "'keep' asks for several copies"},
           {"ensure: 2 of C", "'ensure' adds one copy"},
           {"replace: A(x), priority: high", "'high' is in no pattern"},
           {"replace: A(x), priority: x > 1", "this has type Bool, but number is expected"},
           {"replace: A(x), priority: ", "'priority' needs a value"},
           {"replace: A(x), let: y = x", "'let' must be a map"},
           {"replace: A(x), let: {Y: 1}", "'Y' cannot name a value"},
           {"replace: A(x), let: {y: }", "'y' needs a value"},
           {"replace: A(x), let: {a: b, b: x}", "'b' has no value yet"},
           {"replace: A(x), let: {x: x + 1}", "cannot get a new value"},
           {"replace: A(x), let: {n: 1}", "'n' names a parameter or a function"},
           {"replace: A(x), let: {f: \\y -> y}", "define 'f' under 'functions'"},
           {"replace: A(x + 1)", "'x' has no value here"},
           {"replace: [A(k), k of C]", "'k' is not a parameter, as it must be in a pattern's count"},
           {"replace: [A(k), B(1..k)]", "so it may use only parameters"},
           {"replace: A(k), by: B(abs(1..k))", "a range may stand only for a whole element or a field"},
           {"replace: A(k), by: -1 of C", "a count cannot be negative"},
           {"replace: A(k), if: 1..2", "a condition holds no count and no range"},
           {"replace: F(k), by: k of C", "this has type Float, but Int is expected"},
           {"replace: F(k), by: B(1..k)", "this has type Float, but Int is expected"}})
    EXPECT_THAT(errors_of(program(reaction, "A(1), B(1), F(0.5)", "parameters: {n: 3}")),
                AllOf(testing::StartsWith("test.yaml:2:"), HasSubstr(cause)))
        << reaction;
}

TEST(GammaKeys, MistakesInALoop) {
  for (const auto& [loop, cause] :
       std::initializer_list<Complaint>{{"repeat: forever, stages: []", "a number, a parameter or 'stable'"},
                                        {"repeat: -1, stages: []", "cannot be negative"},
                                        {"repeat: 1.5, stages: []", "must be an Int"},
                                        {"repeat: 2", "a loop needs both"},
                                        {"stages: []", "a loop needs both"},
                                        {"repeat: 2, stages: {r: {replace: A}}", "'stages' must be a list"},
                                        {"repeat: 2, stages: [], until: 3", "unknown key 'until' in a loop"}})
    EXPECT_THAT(errors_of(std::string("stages:\n  - {") + loop + "}\nmultiset: A"),
                AllOf(testing::StartsWith("test.yaml:2:"), HasSubstr(cause)))
        << loop;
}

TEST(GammaKeys, AReactionMayStillBeCalledRepeatOrStages) {
  EXPECT_EQ(agreed("stages: [{repeat: {replace: A, by: B}, stages: {replace: B, by: C}}]\nmultiset: A"), "C");
}

TEST(GammaKeys, MistakesInOutputAndWatch) {
  for (const auto& [key, cause] : std::initializer_list<Complaint>{
           {"output: []", "'output' needs a pattern"},
           {"output: B", "'B' has no arguments here"},
           {"output: 2 of B(_, _)", "each element that fits is taken"},
           {"output: x > 0", "write 'where' between a pattern and it"},
           {"output: B(x, y) where x / y > 0", "the test of this pattern failed: division by zero"},
           {"watch: B(_, _)", "'watch' must be a map"},
           {"watch: {both: [A, B(_, _)]}", "needs exactly one pattern"}})
    EXPECT_THAT(errors_of(program("replace: A, by: B(1, 0)", "A", key)),
                AllOf(testing::StartsWith("test.yaml:4:"), HasSubstr(cause)))
        << key;
}

TEST(GammaKeys, FailuresNameTheReactionAndItsElements) {
  for (const auto& [reaction, cause] : std::initializer_list<Complaint>{
           {"replace: A(x), priority: 1 / x", "on A(0): division by zero"},
           {"replace: A(x), let: {y: 1 / x}", "on A(0): division by zero"},
           {"replace: A(x), unless: B(y) where y / x > 0", "on A(0): division by zero"},
           {"replace: B(k), by: C(1..k)", "the end of a range is too large"},
           {"replace: B(k), by: k of D", "more copies than a count of 63 bits"}})
    for (const Schedule schedule : {Schedule::automatic, Schedule::fair, Schedule::random, Schedule::maximal})
      EXPECT_THAT(
          errors_of(program(reaction, "A(0), B(100000000000000000000)"), {.run = {.schedule = schedule}}),
          AllOf(HasSubstr("test.yaml:2:3: error: the reaction 'r' failed"), HasSubstr(cause)))
          << reaction;
}

TEST(GammaKeys, Warnings) {
  for (const auto& [reaction, cause] : std::initializer_list<Complaint>{
           {"replace: A(x), unless: Bee(x)", "never holds the reaction 'r' back: nothing gives 'Bee'"},
           {"replace: A(x), unless: x", "never holds the reaction 'r' back: no element has its type, Int"},
           {"replace: A(x), unless: even(x)", "a condition belongs under 'if'"},
           {"given: A(2), by: C", "uses up no element, so it can fire for ever"}})
    EXPECT_THAT(try_program(program(reaction, "A(1)")).warnings,
                AllOf(testing::StartsWith("test.yaml:2:"), HasSubstr(cause)))
        << reaction;
  EXPECT_THAT(try_program(program("replace: A", "A", "output: Bee")).warnings,
              HasSubstr("test.yaml:4:9: warning: 'output' can meet no element"));
  EXPECT_EQ(try_program(program("given: A(x), unless: x, ensure: B(x)", "A(1), 2")).warnings, "");
}

TEST(GammaPriorities, OneMayBeComputedWithNoPattern) {
  const std::string program = R"yaml(
reactions:
  start: {unless: B(_), by: B(1), priority: "min(0, 1)"}
  use: {replace: A(x), given: B(_), priority: x}
multiset: A(1), A(2))yaml";
  for (const Schedule schedule : {Schedule::automatic, Schedule::fair})
    EXPECT_EQ(stable_multiset(program, {.run = {.schedule = schedule}}), "B(1)");
}

TEST(GammaKeys, AnAbsenceMayEqualManyPatterns) {
  EXPECT_EQ(stable_multiset(R"yaml(
reactions:
  never: {replace: "A(x), 3 of A(x)", unless: A(x)}
  lower: {replace: A(x), if: x > 0, by: A(x - 1)}
multiset: 4 of A(2))yaml"),
            "A(0), A(0), A(0), A(0)");
}

}  // namespace
}  // namespace retort::gamma::keys
