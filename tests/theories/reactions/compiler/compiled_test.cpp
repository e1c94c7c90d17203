// What the compiled engine promises, case by case.

#include <gmock/gmock.h>

#include "engine/base/limits/memory.hpp"
#include "engine/language/terms/integer.hpp"
#include "tests/theories/reactions/compiler/compiled_stage.hpp"

namespace retort::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

Contents numbers(std::int64_t first, std::int64_t last) {
  return {.ranges = {{.first = first, .last = last}}};
}

TEST(CompiledArithmetic, OverflowMovesToBigIntegers) {
  CompiledStage sum(reaction("x, y", "x + y"));
  EXPECT_THAT(sum.result("4611686018427387903, 1"), ElementsAre("4611686018427387904"));
  EXPECT_THAT(sum.result("4611686018427387903, 1, -2"), ElementsAre("4611686018427387902"));
}

TEST(CompiledArithmetic, ARepeatedFiringOutgrowsSmallIntegers) {
  CompiledStage stage(reaction("(n, a, b)", "(n - 1, b, a + b)", "n > 0"));
  EXPECT_THAT(stage.result("(100, 0, 1)"), ElementsAre("(0, 354224848179261915075, 573147844013817084101)"));
}

TEST(CompiledArithmetic, DivisionRoundsDown) {
  CompiledStage stage("data D = In(Int, Int) | Out(Int, Int)\n" + reaction("In(a, b)", "Out(a / b, a % b)"));
  EXPECT_THAT(
      stage.result("In(7, 2), In(-7, 2), In(7, -2), In(-7, -2), In(6, -2), In(-4611686018427387904, -1)"),
      ElementsAre("Out(-4, -1)", "Out(-4, 1)", "Out(-3, 0)", "Out(3, -1)", "Out(3, 1)",
                  "Out(4611686018427387904, 0)"));
}

TEST(CompiledArithmetic, AProductCombinesLikeSizes) {
  const CompiledStage stage(reaction("x, y", "x * y"));
  // One by one, the partial products would take 2 GB.
  const Setting small{.limits = {.memory = resident_memory() + (200 << 20)}};
  const CompiledOutcome outcome = stage.run(numbers(1, 50'000), small);
  ASSERT_TRUE(outcome.run.stable);
  EXPECT_EQ(to_mpz(outcome.elements.at(0)), mpz_class::factorial(50'000));
}

TEST(CompiledFunctions, RecurseDeeperThanTheStack) {
  CompiledStage stage("data D = In(Int) | Out(Int)\ntotal(n) -> if n == 0 then 0 else n + total(n - 1)\n" +
                      reaction("In(n)", "Out(total(n))"));
  EXPECT_THAT(stage.result("In(10), In(100000)"), ElementsAre("Out(55)", "Out(5000050000)"));
}

TEST(CompiledFunctions, StayLazy) {
  CompiledStage stage(
      "data D = In(Int) | Out(Int, Int)\nloop(n) -> loop(n + 1)\n"
      "pick(0, a, b) -> a\npick(1, a, b) -> b\n" +
      reaction("In(n)", "Out(pick(n, 1, loop(0)), pick(n, 2, 1 / n))"));
  EXPECT_THAT(stage.result("In(0)"), ElementsAre("Out(1, 2)"));
}

TEST(CompiledFunctions, AConditionHoldsIfAnyValueIsTrue) {
  CompiledStage stage("near(n) -> n\nnear(n) -> n + 1\n" + reaction("x", "", "near(x) % 5 == 0"));
  EXPECT_THAT(stage.result("3, 4, 5, 6"), ElementsAre("3", "6"));
}

TEST(CompiledFunctions, AProductWithNoValueDoesNotReact) {
  CompiledStage stage("half(n) -> n / 2 <== n % 2 == 0\n" + reaction("x", "half(x)"));
  EXPECT_THAT(stage.result("40, 7"), ElementsAre("5", "7"));
}

TEST(CompiledFunctions, MatchListsAndBuildSets) {
  CompiledStage stage("data D = In(List(Int)) | Out(Int, Set(Int))\n" +
                      reaction("In([x, y | more])", "Out(length(more), {y, x, y})"));
  EXPECT_THAT(stage.result("In([2, 1, 5, 5]), In([1])"), ElementsAre("In([1])", "Out(2, {1, 2})"));
}

TEST(CompiledFunctions, ChooseTheProductsConstructor) {
  CompiledStage stage("data D = Up(Int) | Down(Int) | Done\nturn(n) -> if n > 0 then Up(n - 1) else Done\n" +
                      reaction("Up(n)", "Down(n)") + reaction("Down(n)", "turn(n)"));
  EXPECT_THAT(stage.result("Up(3), Down(100)"), ElementsAre("Done", "Done"));
}

TEST(CompiledLimits, AFailureNamesTheReactionAndItsElements) {
  CompiledStage stage(reaction("x", "", "x > 100") + reaction("x, y", "y", "x % y == 7"));
  for (const bool portable : {false, true}) {
    const CompiledOutcome outcome = stage.run(stage.elements("0, 5"), {.portable = portable});
    ASSERT_TRUE(outcome.run.failure);
    EXPECT_EQ(outcome.run.failure->reaction, 1);
    EXPECT_THAT(stage.printed(outcome.run.failure->elements), ElementsAre("5", "0"));
    EXPECT_THAT(outcome.run.failure->cause.what(), HasSubstr("division by zero"));
  }
}

TEST(CompiledLimits, VectorCodeSkipsNoFailure) {
  const CompiledStage stage("data D = N(Int) | Probe(Int)\n" +
                            reaction("N(n), Probe(p)", "N(n)", "p / (n - 50) > 1000"));
  Contents contents{.tables = {stage.table("Probe", {{1}})}};
  contents.ranges.push_back({stage.table("N", {{0}}).shape, 1, 99});
  const CompiledOutcome outcome = stage.run(contents);
  ASSERT_TRUE(outcome.run.failure);
  EXPECT_THAT(stage.printed(outcome.run.failure->elements), Contains("N(50)"));
}

TEST(CompiledLimits, StepsAreExact) {
  const CompiledStage endless(reaction("x", "x + 1"));
  const CompiledOutcome stopped = endless.run(numbers(0, 0), {.limits = {.steps = 100'001}});
  EXPECT_EQ(stopped.stop, StopReason::steps);
  EXPECT_THAT(endless.printed(stopped.elements), ElementsAre("100001"));
  EXPECT_TRUE(
      CompiledStage(reaction("x, y", "x + y")).run(numbers(1, 10), {.limits = {.steps = 9}}).run.stable);
}

TEST(CompiledLimits, TimeStopsFiringSearchingAndCalling) {
  for (const std::string& rules : {reaction("x", "x + 1"), reaction("a, b, c, d", "", "a + b < c - d - 9000"),
                                   "loop(n) -> loop(n + 1)\n" + reaction("x", "loop(x)")}) {
    const CompiledOutcome outcome = CompiledStage(rules).run(numbers(1, 3000), {2, false, {.seconds = 0.02}});
    EXPECT_EQ(outcome.stop, StopReason::time) << rules;
    EXPECT_EQ(outcome.elements.size(), 3000) << rules;
  }
}

TEST(CompiledLimits, ARangeIsNeverHeldWhole) {
  const CompiledStage stage(reaction("x, y", "x + y"));
  Contents contents = numbers(1, 1'000'000'000'000'000);
  Context context({.steps = 1'000'000});
  EXPECT_FALSE(run_compiled(stage.program(), stage.reactions(), contents, context).stable);
  EXPECT_EQ(contents.size(), 1'000'000'000'000'000 - 1'000'000);
}

TEST(CompiledLimits, TheCountedStoreKeepsWhatColumnsCannotHold) {
  EXPECT_FALSE(can_compile(CompiledStage(reaction("{[x | more]}", "more")).reactions()));
}

TEST(CompiledPlan, IndexesFollowFromConditions) {
  const auto report = [](const std::string& condition, std::int64_t stride) {
    const CompiledStage stage(reaction("(a, x), (b, y)", "(a, x), (b, x)", condition));
    std::vector<std::vector<std::int64_t>> rows;
    rows.reserve(100);
    for (std::int64_t i = 0; i < 100; ++i) rows.push_back({i * stride, i});
    return stage.run({.tables = {stage.table("", rows)}}).run.reactions.at(0);
  };
  EXPECT_THAT(report("b == a + 1 and x < y", 1).plan, Contains(HasSubstr("by a dense index on a + 1")));
  EXPECT_THAT(report("b - 1000 == a and x < y", 1000).plan,
              Contains(HasSubstr("by a hash index on a + 1000")));
  EXPECT_THAT(report("a < b and b - a <= 3 and x < y", 1).plan,
              Contains(HasSubstr("by an ordered index on a < b <= 3 + a")));
  EXPECT_FALSE(report("abs(a - b) < 3 and x < y", 1).tries_every_pair);
  EXPECT_FALSE(report("b == a + 1 and x < y", 1).tries_every_pair);
  EXPECT_TRUE(report("a * b == 12 and x < y", 1).tries_every_pair);
}

TEST(CompiledPlan, SymmetricPatternsAreTriedOnce) {
  EXPECT_LT(CompiledStage(reaction("x, y", "", "x * y < 0")).run(numbers(1, 100)).run.reactions.at(0).tried,
            100 * 100 / 2 + 100);
}

TEST(CompiledPlan, OperandsThatMayHaveNoValueDoNotCommute) {
  const std::string half = "half(n) -> n / 2 <== n % 2 == 0\n";
  for (const char* condition : {"half(x) == 2 or half(y) == 2", "not (half(x) != 2 and half(y) != 2)"}) {
    CompiledStage stage(half + reaction("x, y", "", condition));
    EXPECT_THAT(stage.result("3, 4"), testing::IsEmpty()) << condition;
    EXPECT_THAT(stage.result("4, 3"), testing::IsEmpty()) << condition;
  }
}

TEST(CompiledPlan, EqualElementsAreTriedOnce) {
  const CompiledStage stage(reaction("x, y", "", "x != y"));
  const CompiledOutcome outcome = stage.run({.counted = {{Term::small(1), 5000}, {Term::small(2), 4998}}});
  EXPECT_THAT(stage.printed(outcome.elements), ElementsAre("1", "1"));
  EXPECT_LT(outcome.run.reactions.at(0).tried, 50'000);
}

}  // namespace
}  // namespace retort::test
