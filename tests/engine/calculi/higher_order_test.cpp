// Random programs with functions as values, each against a first-order twin. The twin has no closures: it has
// a copy of each higher-order function for the function that it is given.

#include <algorithm>
#include <iostream>
#include <random>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include "engine/language/program/printer.hpp"
#include "tests/engine/calculi/harness.hpp"

namespace retort::test {
namespace {

constexpr std::string_view first_order_library = R"(
coin -> 0
coin -> 1
never -> head([])
add(x, y) -> x + y
second(x, y) -> y
next(x) -> x + 1
wobble(x) -> x + coin
same(x) -> x
pick({[x | rest]}) -> x
split(x, y) -> (x, y)
split(x, y) -> (y, 2)
)";

constexpr std::string_view higher_order_library = R"(
twice(f, x) -> f(f(x))
compose(f, g) -> \x -> f(g(x))
either(f, g) -> f
either(f, g) -> g
)";

class TwinWriter {
 public:
  /// An `Int`, written both ways.
  struct Number {
    std::string higher;
    std::string first;
  };
  using Names = std::vector<std::string>;

  explicit TwinWriter(std::uint64_t seed) : random_(seed) {}

  Number number(const Names& scope, int depth) {
    if (depth == 0) return leaf(scope);
    const Number a = number(scope, below(depth));
    switch (below(9)) {
      case 0: return with_function(scope, depth, a, "({0})({1})", "{0}x)");
      case 1: return with_function(scope, depth, a, "twice({0}, {1})", "{0}{0}x))");
      case 2: return with_function(scope, depth, a, "sum(map({0}, [{1}, 1]))", "{0}x) + {0}1)");
      case 3: return with_function(scope, depth, a, "(let f = {0} in f({1}) - f(2))", "{0}x) - {0}2)");
      case 4: return binding(scope, depth, a, "(let {0} = {2} in {1})", "{}");
      case 5:
        return binding(scope, depth, a, "(let {{[{0} | _]}} = {{[{2}, 3]}} in {1})", "pick({{[{}, 3]}})");
      case 6: return pair_binding(scope, depth, a);
      case 7: return of_another_type(scope, depth, a);
      default: return fold(scope, depth, a);
    }
  }

  /// The twin's own functions.
  std::string rules;

 private:
  /// From `Int` to `Int`. The twin calls `name` with the shared arguments, and then the function's own.
  struct Function {
    std::string higher;
    std::string name;
    Names shared;
  };

  int below(std::size_t bound) { return static_cast<int>(random_() % bound); }
  std::string fresh(const char* stem) { return stem + std::to_string(++names_); }
  static Names joined(Names first, const Names& more) {
    first.insert(first.end(), more.begin(), more.end());
    return first;
  }
  static std::string call(const std::string& name, const Names& arguments) {
    return fmt::format("{}({})", name, fmt::join(arguments, ", "));
  }
  std::string define(const Names& parameters, const std::string& body) {
    std::string name = fresh("h");
    rules += call(name, parameters) + " -> " + body + '\n';
    return name;
  }
  Names parameters_for(const Function& function) {
    Names names(function.shared.size());
    std::ranges::generate(names, [&] { return fresh("s"); });
    return names;
  }

  Number leaf(const Names& scope) {
    const int kind = below(20);
    const std::string text = kind == 0                     ? "never"
                             : kind < 4                    ? "coin"
                             : kind < 15 && !scope.empty() ? scope[below(scope.size())]
                                                           : std::to_string(below(4));
    return {text, text};
  }

  /// Few names serve, so that one often hides another.
  std::string enter(Names& scope, const std::string& other = "") {
    std::string name = other;
    while (name == other) name = "v" + std::to_string(below(4));
    std::erase(scope, name);
    scope.push_back(name);
    return name;
  }

  Number body(const Names& scope, int depth) {
    Number left = number(scope, depth - 1);
    const Number right = leaf(scope);
    if (below(2) == 0) return left;
    return {left.higher + " + " + right.higher, left.first + " + " + right.first};
  }

  Function function(const Names& scope, int depth) {
    const int kind = below(depth > 1 ? 7 : 5);
    if (kind < 2) {
      Names inner = scope;
      const std::string x = enter(inner);
      const Number result = body(inner, depth);
      return {fmt::format("\\{} -> {}", x, result.higher),
              define(inner, result.first),
              {inner.begin(), inner.end() - 1}};
    }
    if (kind < 4) {
      const std::string name = below(3) == 0 ? "second" : "add";
      const Number given = number(scope, depth - 1);
      return {call(name, {given.higher}), name, {given.first}};
    }
    if (kind == 4) {
      const std::string name = below(2) == 0 ? "next" : "wobble";
      return {below(2) == 0 ? name : call("same", {name}), name, {}};
    }
    const Function f = function(scope, depth - 1);
    const Function g = function(scope, depth - 1);
    const Names of_f = parameters_for(f);
    const Names of_g = parameters_for(g);
    const std::string g_of_x = call(g.name, joined(of_g, {"x"}));
    if (kind == 5)
      return {call("compose", {f.higher, g.higher}),
              define(joined(joined(of_f, of_g), {"x"}), call(f.name, joined(of_f, {g_of_x}))),
              joined(f.shared, g.shared)};
    return {call("either", {f.higher, g.higher}),
            define(joined(joined(of_f, of_g), {"c", "x"}),
                   fmt::format("if c == 0 then {} else {}", call(f.name, joined(of_f, {"x"})), g_of_x)),
            joined(joined(f.shared, g.shared), {"coin"})};
  }

  /// In `first`, `{0}` is a call of the function up to its last argument, and `x` is the argument.
  Number with_function(const Names& scope, int depth, const Number& argument, const char* higher,
                       const char* first) {
    const Function f = function(scope, depth);
    const Names shared = parameters_for(f);
    std::string opening = call(f.name, joined(shared, {""}));
    opening.pop_back();
    return {fmt::format(fmt::runtime(higher), f.higher, argument.higher),
            call(define(joined(shared, {"x"}), fmt::format(fmt::runtime(first), opening)),
                 joined(f.shared, {argument.first}))};
  }

  Number binding(Names scope, int depth, const Number& value, const char* higher, const char* first) {
    const std::string x = enter(scope);
    const Number result = body(scope, depth);
    const std::string name = define(scope, result.first);
    scope.back() = fmt::format(fmt::runtime(first), value.first);
    return {fmt::format(fmt::runtime(higher), x, result.higher, value.higher), call(name, scope)};
  }

  /// Closures of several types share the function that calls them.
  Number of_another_type(const Names& scope, int depth, const Number& value) {
    switch (below(3)) {
      case 0: return binding(scope, depth, value, "same(\\[{0}] -> {1})([{2}])", "{}");
      case 1:
        return binding(scope, depth, value, "same(\\z -> let {0} = floor(z * 2.0) in {1})(toFloat({2}))",
                       "{} * 2");
      default:
        return binding(scope, depth, value, "same(\\t -> let {0} = length(characters(t)) in {1})(show({2}))",
                       "length(characters(show({})))");
    }
  }

  Number pair_binding(Names scope, int depth, const Number& value) {
    const std::string x = enter(scope);
    const std::string y = enter(scope, x);
    const Number result = body(scope, depth);
    const std::string inner = define(scope, result.first);
    scope.resize(scope.size() - 2);
    const std::string outer = define(joined(scope, {"p"}), call(inner, joined(scope, {"fst(p)", "snd(p)"})));
    return {fmt::format("(let ({}, {}) = split({}, 1) in {})", x, y, value.higher, result.higher),
            call(outer, joined(scope, {call("split", {value.first, "1"})}))};
  }

  Number fold(Names scope, int depth, const Number& start) {
    const std::string so_far = enter(scope);
    const std::string item = enter(scope, so_far);
    const Number result = body(scope, std::min(depth, 2));
    const std::string step = define(scope, result.first);
    scope.resize(scope.size() - 2);
    const std::string whole = define(
        joined(scope, {"x"}), fmt::format("z <== {} == y, {} == z", call(step, joined(scope, {"x", "1"})),
                                          call(step, joined(scope, {"y", "2"}))));
    return {fmt::format("foldl(\\{}, {} -> {}, {}, [1, 2])", so_far, item, result.higher, start.higher),
            call(whole, joined(scope, {start.first}))};
  }

  std::mt19937_64 random_;
  int names_ = 0;
};

TEST(RandomHigherOrderPrograms, HaveTheAnswersOfTheirFirstOrderTwins) {
  const std::uint64_t first = chosen_seed();
  const std::uint64_t cases = from_environment("RETORT_CASES", 100);
  std::size_t with_choices = 0;
  std::size_t finished_by_calculi = 0;
  for (std::uint64_t seed = first; seed < first + cases; ++seed) {
    TwinWriter writer(seed);
    const bool is_in_goal = seed % 2 == 0;
    const TwinWriter::Number main =
        writer.number(is_in_goal ? TwinWriter::Names{} : TwinWriter::Names{"v0"}, 1 + seed % 3);
    const std::string program = fmt::format("{}{}main(v0) -> {}\n", first_order_library, higher_order_library,
                                            is_in_goal ? "v0" : main.higher);
    const std::string goal = fmt::format("main({}) == n", is_in_goal ? main.higher : "coin");
    SCOPED_TRACE(
        fmt::format("seed {}\n{}goal {}\ntwin {}\n{}", seed, program, goal, main.first, writer.rules));
    const Problem twin(fmt::format("{}{}main(v0) -> {}\n", first_order_library, writer.rules, main.first),
                       "main(coin) == n");
    const Findings reference = twin.by_narrowing();
    if (!reference.is_exhausted()) continue;
    const std::set<std::string> expected = twin.print(reference.answers);
    with_choices += expected.size() > 1 ? 1 : 0;

    const Problem problem(program, goal);
    const Findings found = problem.by_narrowing("indexed", 1, {.steps = 2'000'000});
    EXPECT_EQ(problem.print(found.answers), expected);
    for (const Answer& answer :
         std::span(found.answers).first(std::min<std::size_t>(found.answers.size(), 1))) {
      const auto proof = problem.prove(answer.values);
      ASSERT_TRUE(proof);
      EXPECT_EQ(problem.flaw(*proof, answer.values), std::nullopt);
    }
    for (const Calculus calculus : {Calculus::lncec, Calculus::binding}) {
      problem.by_calculus(calculus, {.steps = 200, .checks_steps = true});
      const Findings derived = problem.by_calculus(calculus, {.steps = 10'000, .checks_steps = false});
      EXPECT_TRUE(std::ranges::includes(expected, problem.print(derived.answers)));
      if (!derived.is_exhausted()) continue;
      EXPECT_EQ(problem.print(derived.answers), expected);
      ++finished_by_calculi;
    }

    const std::string printed = print(*problem.program, problem.goal);
    Problem again(printed, "True");
    again.goal = *again.program->goal;
    EXPECT_EQ(again.print(again.by_narrowing("indexed", 1, {.steps = 2'000'000}).answers), expected)
        << printed;
  }
  std::cout << with_choices << " with several answers, " << finished_by_calculi
            << " finished by a calculus\n";
  EXPECT_GE(with_choices, cases / 4);
  EXPECT_GE(finished_by_calculi, cases);
}

}  // namespace
}  // namespace retort::test
