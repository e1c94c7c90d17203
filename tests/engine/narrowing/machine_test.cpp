// Laziness, sharing, narrowing, waiting and the built-in operators.

#include "engine/narrowing/search/evaluator.hpp"
#include "tests/engine/narrowing/solver.hpp"

namespace retort::test {
namespace {

constexpr const char* basics = R"(
data Nat = Zero | Suc(Nat)
coin -> 0
coin -> 1
double(x) -> x + x
from(n) -> [n | from(n + 1)]
om -> om
plus(Zero, n) -> n
plus(Suc(m), n) -> Suc(plus(m, n))
count(n) -> if n == 0 then 0 else 1 + count(n - 1)
positive(x) -> x <== x > 0
larger(x, y) -> x <== x >= y
larger(x, y) -> y <== x < y
largest([x]) -> x
largest([x, y | r]) -> larger(x, largest([y | r]))
below(n) -> n - 1 <== n > 0
below(n) -> below(n - 1) <== n > 0
)";

TEST(Machine, SharesAnArgument) {
  Solver solve{basics};
  EXPECT_THAT(solve("double(coin) == r"), ElementsAre("0", "2"));
  EXPECT_THAT(solve("coin + coin == r"), ElementsAre("0", "1", "2"));
  EXPECT_THAT(solve("replicate(3, coin) == r"), ElementsAre("[0, 0, 0]", "[1, 1, 1]"));
}

TEST(Machine, EvaluatesOnlyWhatIsNeeded) {
  Solver solve{basics};
  EXPECT_THAT(solve("take(3, from(5)) == r"), ElementsAre("[5, 6, 7]"));
  EXPECT_THAT(solve("(fst((1, om)), False and om, length([1 / 0])) == r"), ElementsAre("(1, False, 1)"));
  EXPECT_THAT(solve("from(1) == [1, 2]"), IsEmpty());
  solve.steps = 10000;
  EXPECT_THAT(solve("[om] == [om]"), ElementsAre("limit"));
}

TEST(Machine, Narrows) {
  Solver solve{basics};
  EXPECT_THAT(solve("plus(m, n) == Suc(Zero)"), ElementsAre("Zero; Suc(Zero)", "Suc(Zero); Zero"));
  EXPECT_THAT(solve("xs ++ [x] == [1, 2]"), ElementsAre("[1]; 2"));
  EXPECT_THAT(solve("(a or b) == False"), ElementsAre("False; False"));
  EXPECT_THAT(solve("(x, y) == (y, z)"), ElementsAre("_1; _1; _1"));
  EXPECT_THAT(solve("x == Suc(plus(Zero, x))"), IsEmpty());
  EXPECT_THAT(solve("x == Suc(y), y == Suc(x)"), IsEmpty());
}

TEST(Machine, AnOperatorWaitsForItsOperands) {
  Solver solve{basics};
  EXPECT_THAT(solve("x + 1 == y, y * 2 == z, x == 1"), ElementsAre("1; 2; 4"));
  EXPECT_THAT(solve("positive(x) == 3"), ElementsAre("3"));
  EXPECT_THAT(solve("positive(x) == 0"), IsEmpty());
  EXPECT_THAT(solve("count(n) == r, n == coin"), ElementsAre("0; 0", "1; 1"));
  EXPECT_THAT(solve("y != 0, 6 / y == q, y == coin"), ElementsAre("1; 6"));
  EXPECT_THAT(solve("[x + 1, x] == [y, 2]"), ElementsAre("2; 3"));
  EXPECT_THAT(solve("x == Suc(if n > 0 then x else Zero), n == coin"), ElementsAre("Suc(Zero); 0"));
  EXPECT_THAT(solve("x + 1 == 3"), ElementsAre("_1 ? _1 + 1"));
  EXPECT_THAT(solve("(x, 1) < (y, 2), x == 1"), ElementsAre("1; _1 ? (1, 1) < (_1, 2)"));
}

TEST(Machine, ComputesOnAllKindsOfValue) {
  Solver solve{basics};
  EXPECT_THAT(solve("(-7 / 2, -7 % 2, 7 / -2, 7 % -2) == r"), ElementsAre("(-4, 1, -4, -1)"));
  EXPECT_THAT(solve("(4611686018427387903 + 1, -4611686018427387904 / -1, power(2, 70) / power(2, 69)) == r"),
              ElementsAre("(4611686018427387904, 4611686018427387904, 2)"));
  EXPECT_THAT(solve("(1.0 / 4.0, floor(-0.5), sqrt(toFloat(9)), -5.5 % 2.0) == r"),
              ElementsAre("(0.25, -1, 3.0, 0.5)"));
  EXPECT_THAT(solve(R"(("a" ++ show([1]), characters("hé"), "a" < "b") == r)"),
              ElementsAre(R"(("a[1]", ["h", "é"], True))"));
  EXPECT_THAT(solve("({1, 2, 1} == {2, 1}, {[1, 1]} == {[1]}, Zero < Suc(Zero)) == r"),
              ElementsAre("(True, False, True)"));
  EXPECT_THAT(
      solve("(sort([3, 1, 2]), count(1), size({[1, 1]}), union({1}, {2}), difference({1, 2}, {2})) == r"),
      ElementsAre("([1, 2, 3], 1, 2, {1, 2}, {1})"));
  for (const char* goal :
       {"1 / 0 == r", "1.0 % 0.0 == r", "1e300 * 1e300 == r", "sqrt(-1.0) == r", "power(2, 100000000) == r"})
    EXPECT_THROW(solve(goal), Error) << goal;
}

TEST(Machine, FailsAndOnceSearchWithoutLeavingChoices) {
  Solver solve{basics};
  EXPECT_THAT(solve("(fails(below(0)), fails(below(3)), once(below(3))) == r"),
              ElementsAre("(True, False, 2)"));
  EXPECT_THAT(solve("fails(below(n)) == r, n == coin"), ElementsAre("0; True", "1; False"));
}

TEST(Machine, DoesNotRepeatWorkThatEveryRuleNeeds) {
  Solver solve{.program = basics, .steps = 10000};
  EXPECT_THAT(solve("largest(range(1, 200)) == r"), ElementsAre("200"));
}

TEST(Machine, ProvesAGroundConditionOnceButKeepsSharedChoices) {
  Solver solve{.program = std::string(basics) +
                          "total({[]}) -> 0\ntotal({[x | m]}) -> x + total(m)\n"
                          "keep(x) -> x <== x + coin == 1",
               .steps = 10000};
  EXPECT_THAT(solve("m == toMset(range(1, 15)), total(m) == 120"), SizeIs(1));
  EXPECT_THAT(solve("keep(coin) == r"), UnorderedElementsAre("0", "1"));
}

TEST(Machine, ALongRowOfConditionsChoosesAndWaitsAsAShortOne) {
  std::string sums;
  for (int i = 0; i < 200; ++i)
    sums += ", x" + std::to_string(i + 1) + " == x" + std::to_string(i) + " + 1, coin == _";
  Solver solve{std::string(basics) + "far -> x200 <== True" + sums + ", x0 == coin"};
  EXPECT_THAT(solve("far == r"), ElementsAre("200", "201"));
}

TEST(Machine, DeepRecursionAndLongListsNeedNoStack) {
  Solver solve{basics};
  EXPECT_THAT(solve("count(3000000) == n"), ElementsAre("3000000"));
  EXPECT_THAT(solve("_xs == range(1, 500000), (reverse(reverse(_xs)) == _xs) == r"), ElementsAre("True"));
}

TEST(Evaluator, GivesCanonicalValues) {
  Context context;
  const auto program = compile(context.sources.add("test.acrwl", basics), context);
  const auto term = [&](const char* text) {
    return elaborate_expression(*program,
                                syntax::parse_expression(Excerpt(context.sources.add("text", text))))
        .term;
  };
  Evaluator evaluator(*program, default_strategy(), context.budget);
  const std::array two{Term::small(2)};
  EXPECT_EQ(evaluator.evaluate(term("{[x, x - 1]}"), two), term("{[1, 2]}"));
  EXPECT_EQ(evaluator.evaluate(term("positive(-x)"), two), std::nullopt);
  EXPECT_THAT(evaluator.evaluate_all(term("coin * coin * x"), two),
              ElementsAre(Term::small(0), Term::small(2)));
  EXPECT_THAT(evaluator.match(term("{[x | m]}"), 2, term("{[1, 1, 2]}")), SizeIs(2));
  EXPECT_THROW(evaluator.evaluate(term("[x, y]"), two), Error);
}

}  // namespace
}  // namespace retort::test
