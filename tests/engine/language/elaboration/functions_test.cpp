// Functions as values, `let`, the declaration `tabled`, and the library functions that go with them.

#include <fmt/format.h>

#include "tests/engine/narrowing/solver.hpp"

namespace retort::test {
namespace {

using testing::HasSubstr;

constexpr std::string_view common_functions = R"(
data Pair = Pair(Int, Int)
coin -> 0
coin -> 1
loop -> loop
add(x, y) -> x + y
from(n) -> [n | from(n + 1)]
twice(step, x) -> step(step(x))
compose(outer, inner) -> \x -> outer(inner(x))
)";

std::vector<std::string> answers_to(const std::string& goal, const std::string& more = "") {
  return Solver{std::string(common_functions) + more}(goal);
}

std::string value_of(const std::string& expression, const std::string& more = "") {
  const std::vector<std::string> values = answers_to("(" + expression + ") == value", more);
  return values.size() == 1 ? values.front() : fmt::format("{} values", values.size());
}

/// The errors, or else the warnings.
std::string complaints_about(const std::string& text) {
  Context context;
  std::vector<Diagnostic> found;
  try {
    compile(context.sources.add("test.acrwl", text + std::string(common_functions)), context);
    found = context.diagnostics.take_warnings();
  } catch (const Error& error) {
    found = error.diagnostics();
  }
  std::string complaints;
  for (const Diagnostic& diagnostic : found) complaints += diagnostic.render();
  return complaints;
}

std::string reprinted(const std::string& text) {
  Context context;
  const auto program = compile(context.sources.add("test.acrwl", text), context);
  return print(*program, program->goal);
}

TEST(Lambdas, EvaluateTheirBodyAtEachCallAndShareWhatTheyCapture) {
  EXPECT_THAT(answers_to("twice(\\x -> x + coin, 0) == n"), ElementsAre("0", "1", "2"));
  EXPECT_THAT(answers_to("shift(coin) == n", "shift(c) -> twice(\\x -> x + c, 0)"), ElementsAre("0", "2"));
  EXPECT_THAT(answers_to("map(\\_ -> _, [1, 2]) == [3, 4]"), ElementsAre(""));
  EXPECT_THAT(answers_to("map(\\_ -> y, [1, 2]) == [3, 4]"), IsEmpty());
}

TEST(Lambdas, MatchAndNarrowTheirPatterns) {
  EXPECT_EQ(value_of("(\\Pair(a, _), [b] -> a - b)(Pair(5, loop), [1])"), "4");
  EXPECT_EQ(value_of("(\\[] -> 1)([2])"), "0 values");
  EXPECT_THAT(answers_to("(\\{[x | _]} -> x)({[1, 2]}) == n"), UnorderedElementsAre("1", "2"));
  EXPECT_THAT(answers_to("(\\[x] -> x)(xs) == 3"), ElementsAre("[3]"));
}

TEST(Habits, OfOtherLanguagesGetTheWayForward) {
  for (const auto& [text, advice] : std::initializer_list<std::pair<const char*, const char*>>{
           {"f(n) -> let go = \\k -> go(k - 1) in go(n)", "has rules of its own"},
           {"f(n) -> let y = n + 1 in y <== y > 2", "this 'y' is another variable"},
           {"f(n) -> n <== let (y, z) = (n, n) in y > 0, z > 2", "this 'z' is another variable"},
           {"f(xs) -> [x * 2 | x <- xs]", "no list comprehensions"},
           {"f(xs) -> {x | (x, y) <- xs, y > 0}", "no list comprehensions"},
           {"f(xs) -> [x for x in xs]", "no list comprehensions"},
           {"table f\nf(n) -> n", "did you mean 'tabled'?"},
           {"f x -> x", "arguments stand in parentheses"},
           {"f -> length(solutions(coin))", "card(s) counts it"},
           {"f -> size([1])", "toMset(xs)"},
           {"f(xs) -> foldl(+, 0, xs)", "\\x, y -> x + y"},
           {"f(xs) -> foldl((-), 0, xs)", "\\x, y -> x - y"},
           {"f(xs) -> map(x -> x + 1, xs)", "starts with a backslash"},
           {"f(n) -> [1..n]", "range(1, n)"}})
    EXPECT_THAT(complaints_about(text), HasSubstr(advice)) << text;
  EXPECT_EQ(complaints_about("f(y) -> let y = y + 1 in [-y | let z = [] in z] <== y > 2"), "");
}

TEST(Totals, EvaluateEachItemBeforeTheRestAndWaitForUnboundOnes) {
  EXPECT_EQ(value_of("(sum([]), sum([1, 2]), product([3, 4]), minimum([2, 1, 3]), maximum([2, 3, 1]))"),
            "(0, 3, 12, 1, 3)");
  EXPECT_THAT(answers_to("sum([head([]) | loop]) == n"), IsEmpty());
  EXPECT_THAT(answers_to("sum([x, x, one(x)]) == n", "one(5) -> 1"), ElementsAre("5; 11"));
  EXPECT_THAT(answers_to("maximum([x, x, one(x)]) == n", "one(5) -> 1"), ElementsAre("5; 5"));
}

TEST(PartialApplications, ShareTheirArgumentsAndServeAnyHead) {
  EXPECT_THAT(answers_to("twice(add(coin), 0) == n"), ElementsAre("0", "2"));
  EXPECT_EQ(value_of("map(Pair(1), [2]) ++ zipWith(Pair, [3], [4])"), "[Pair(1, 2), Pair(3, 4)]");
  EXPECT_EQ(value_of("map(pow(2.0), map(sqrt, [9.0]))"), "[8.0]");
  EXPECT_EQ(value_of("each(add)", "each : ((Int, Int) -> Int) -> List(Int)\neach(f) -> map(f(10), [1])"),
            "[11]");
  EXPECT_EQ(value_of("next(1) + twice(next, 1)", "next : (Int) -> Int\nnext -> add(1)"), "5");
}

TEST(BareNames, AreFunctionsOnlyWhereOneIsExpected) {
  EXPECT_EQ(value_of("map(\\p -> p(1), [even, odd])"), "[False, True]");
  EXPECT_EQ(value_of("let p = even in p(2)"), "True");
  EXPECT_EQ(value_of("test(2)", "test -> even()"), "True");
  EXPECT_THAT(answers_to("filter(even, [1, 2]) == even, 3 == map"), ElementsAre("[2]; 3"));
  EXPECT_EQ(
      value_of(
          "size(Node([Node([]), Node([])]))",
          "data Tree = Node(List(Tree))\nsize(Node(ts)) -> 1 + sizes(ts)\nsizes(ts) -> sum(map(size, ts))"),
      "3");
}

TEST(BareNames, ThatAreVariablesLeaveFunctionsPolymorphic) {
  EXPECT_EQ(complaints_about("both(x) -> (same(1), same(True))\nsame(x) -> both <== x == both"), "");
}

TEST(CallsOfVariables, YieldOnlyToTheProgramAndTheFirstLibrary) {
  EXPECT_EQ(value_of("f(\\_ -> 7)", "f(length) -> length([0])"), "1");
  EXPECT_EQ(value_of("f(\\_ -> 7)", "f(length) -> (length)([0])"), "7");
  EXPECT_EQ(value_of("f(add(1), add(2))", "f(filter, round) -> filter(round(0))"), "3");
  EXPECT_THAT(complaints_about("f(from) -> from(1)"), HasSubstr("warning: this calls the function 'from'"));
  EXPECT_EQ(complaints_about("f(map) -> map(1)"), "");
}

TEST(NewWords, StayOrdinaryNames) {
  EXPECT_EQ(value_of("f(5, 2, 1)", "f(let, in, tabled) -> let - in - tabled"), "2");
  EXPECT_EQ(value_of("let(1, 2) + in + tabled(3)", "let(x, y) -> x\nin -> 10\ntabled(x) -> x"), "14");
  EXPECT_EQ(value_of("let let = 1, in = let in in"), "1");
  EXPECT_EQ(value_of("(map(1), log(2), foldl(3))", "map(x) -> x\nlog(x) -> x\nfoldl(x) -> x"), "(1, 2, 3)");
}

TEST(Let, IsSharedLazyAndNotRecursive) {
  EXPECT_THAT(answers_to("let y = coin in y + y == n"), ElementsAre("0", "2"));
  EXPECT_EQ(value_of("let x = loop, (a, b) = loop, [c] = [] in 1"), "1");
  EXPECT_EQ(value_of("let x = 1, x = x + 1, y = x * 10 in (x, y)"), "(2, 20)");
  EXPECT_EQ(value_of("let coin = 5 in coin"), "5");
  EXPECT_EQ(value_of("let [c] = [] in c"), "0 values");
  EXPECT_THAT(answers_to("let {[x | rest]} = {[1, 2]} in (x, rest) == p"),
              UnorderedElementsAre("(1, {[2]})", "(2, {[1]})"));
}

TEST(Searches, TakeACallOfAVariableOrALet) {
  EXPECT_EQ(value_of("map(\\f -> fails(f([])), [head, length])"), "[True, False]");
  EXPECT_EQ(value_of("once(let y = coin in y + 5)"), "5");
  EXPECT_THAT(complaints_about("f -> once(add(1))"), HasSubstr("takes a call"));
  EXPECT_THAT(complaints_about("f -> fails(\\x -> x)"), HasSubstr("takes a call"));
  EXPECT_THAT(complaints_about("f -> map(solutions, [1])"), HasSubstr("is no function value"));
}

TEST(FunctionValues, CannotBeComparedOrSearchedFor) {
  for (const char* text :
       {"goal add(1) == add(1)", "f -> [add(1)] < []", "f -> {add(1)}", "f -> sort([add(1)])",
        "f -> solutions(compose(abs, abs))", "f -> sortBy(\\x -> add(x), [1])",
        "f -> g(add(1))\ng(x) -> h([x])\nh : (a) -> Bool\nh(x) -> x == x",
        "data A = A(B)\ndata B = B((Int) -> Int)\nf(A(b)) -> A(b) == A(b)",
        "data A = A(_)\nf -> A(add(1)) == A(add(2))", "tabled f\nf(x) -> add(x)",
        "tabled f\nf(x) -> x\ng -> f(add(1))", "data A = A((Int) -> Int, Int)\nequation A(f, 0) ~ A(f, 1)"})
    EXPECT_THAT(complaints_about(text), HasSubstr("error: functions cannot be compared")) << text;
  for (const char* text : {"goal map(f, [1]) == [2]", "goal add(1) == f, f(1) == n", "f -> twice(_, 1)",
                           "some -> _\nf -> some(1)"})
    EXPECT_THAT(complaints_about(text), testing::ContainsRegex("error: functions cannot be .*searched for"))
        << text;
  EXPECT_THAT(complaints_about("f -> filter(evn, [1])"), HasSubstr("did you mean 'even'?"));
  EXPECT_EQ(complaints_about("tabled f\nf(g, x) -> g(x)\nh -> f(add(1), size({[add(1)]}))"), "");
}

TEST(FunctionValues, PrintAsTheyWereWritten) {
  EXPECT_EQ(value_of("[add(1), \\x -> let y = x in -y, compose(abs, add(2))]"),
            "[add(1), \\x -> let y = x in -y, \\x -> abs(add(2)(x))]");
  EXPECT_EQ(value_of("show(Pair(1))"), "\"Pair(1)\"");
  const std::string program =
      "tabled f\nf : ((a, Int) -> b, a) -> List(b)\nf(g, x) -> map(g(x), filter(even, [foldl(max, 0, "
      "[])]))\n\n"
      "k : ((List(a)) -> Int) -> ((Int, b)) -> Int\n"
      "k(head) -> \\(a, _) -> let [b | _] = [a], a = b in (head)([]) + a\n  <== let z = 1 in z == z, (let z "
      "= 1 in z == z) == True\n\n"
      "goal (\\x -> x)(1) == y\n";
  const std::string once = reprinted(program);
  for (const char* part :
       {"tabled f\nf : ((a, Int) -> b, a) -> List(b)", "map(g(x), filter(even, [foldl(max, 0, [])]))",
        "\\(a, _) -> let [b | _] = [a], a = b in (head)([]) + a", "<== let z = 1 in z == z,",
        "(let z = 1 in z == z) == True", "goal (\\x -> x)(1) == y"})
    EXPECT_THAT(once, HasSubstr(part));
  EXPECT_EQ(reprinted(once), once);
}

TEST(FunctionValues, OfAnyDepthPrint) {
  EXPECT_EQ(value_of("length(characters(show(foldl(compose, abs, replicate(30000, add(1)))))) > 300000"),
            "True");
}

TEST(FunctionErrors, NameTheCause) {
  const std::pair<const char*, const char*> faults[] = {
      {"f -> twice(3, 1)", "this has type Int, but (a) -> a is expected"},
      {"f -> twice(add, 1)", "different numbers of arguments"},
      {"goal add(1) == 3", "'add' takes 2 arguments, not 1"},
      {"f(Pair(x)) -> x", "'Pair' takes 2 arguments, not 1"},
      {"f(g) -> g(1) + g(1, 2)", "'g' takes 1 argument, not 2"},
      {"f(g) -> (g + 1, g(1))", "'g' has type Int, so it cannot be called"},
      {"f -> coin(1)", "'coin' takes 0 arguments, not 1"},
      {"f -> \\x, x -> x", "occurs twice"},
      {"f -> \\x + 1 -> x", "a pattern holds only"},
      {"f -> \\ -> 1", "at least one parameter"},
      {"f -> let x = 1", "expected ',' or 'in'"},
      {"f -> let g(x) = x in 1", "let f = \\x"},
      {"f -> let g = \\n -> g(n) in 1", "unknown function 'g'"},
      {"f(x)(y) -> x", "takes its arguments at once"},
      {"f : Int -> Int -> Int\nf(x, y) -> x", "takes its arguments at once"},
      {"tabled form", "unknown function 'form'; did you mean 'from'?"},
      {"tabled gcd", "is built in"},
      {"tabled f\nf : Int", "has no rules"},
      {"tabled add from", "expected ','"},
  };
  for (const auto& [text, cause] : faults) EXPECT_THAT(complaints_about(text), HasSubstr(cause)) << text;
  std::string deep = "f -> let x = 1";
  for (int i = 0; i < 3000; ++i) deep += ", x = x";
  EXPECT_THAT(complaints_about(deep + " in x"), HasSubstr("nests deeper"));
}

TEST(ListFunctions, AreLazyWhereTheyCanBe) {
  EXPECT_EQ(value_of("take(2, zipWith(add, filter(odd, from(0)), map(abs, from(-5))))"), "[6, 7]");
  EXPECT_EQ(value_of("(any(even, from(1)), all(odd, from(1)), any(odd, []), all(odd, []))"),
            "(True, False, False, True)");
  EXPECT_EQ(value_of("head(foldr(\\x, rest -> [x | rest], [], from(3)))"), "3");
  EXPECT_EQ(value_of("(foldl(\\a, x -> a - x, 10, [1, 2]), foldr(\\x, a -> x - a, 10, [1, 2]))"), "(7, 9)");
  EXPECT_EQ(value_of("length(foldl(\\xs, x -> [x | xs], [], [loop, loop]))"), "2");
  EXPECT_EQ(value_of("foldl(compose, abs, [add(1), add(-5)])(0)"), "4");
}

TEST(ListFunctions, OrderByAKeyAndKeepTiesInPlace) {
  EXPECT_EQ(value_of("sortBy(\\x -> x % 3, range(1, 8))"), "[3, 6, 1, 4, 7, 2, 5, 8]");
  EXPECT_EQ(value_of("let xs = map(\\x -> x * 7919 % 1009, range(1, 5000)) in sortBy(abs, xs) == sort(xs)"),
            "True");
  EXPECT_EQ(value_of("(minimumBy(abs, [3, -2, 2]), sortBy(abs, []))"), "(-2, [])");
  EXPECT_EQ(value_of("minimumBy(abs, [])"), "0 values");
}

TEST(FloatFunctions, ComputeOrSayWhyNot) {
  EXPECT_EQ(value_of("map(round, [0.5, -0.5, 2.5, 2.4, 1e20])"), "[1, -1, 3, 2, 100000000000000000000]");
  EXPECT_EQ(value_of("(exp(0.0), log(exp(2.0)), sin(0.0), cos(0.0), pow(-2.0, 3.0), pow(4.0, 0.5))"),
            "(1.0, 2.0, 0.0, 1.0, -8.0, 2.0)");
  for (const char* expression : {"log(0.0)", "exp(1000.0)", "pow(0.0, -1.0)", "pow(-1.0, 0.5)"})
    EXPECT_THROW(value_of(expression), Error) << expression;
}

}  // namespace
}  // namespace retort::test
