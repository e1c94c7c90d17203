// The narrowing machine's native code against its interpreter, which it must follow step for step.

#include "tests/engine/calculi/harness.hpp"
#include "tests/engine/calculi/random_program.hpp"
#include "tests/engine/narrowing/solver.hpp"

namespace retort::test {
namespace {

/// The answers in order, then the counters or the error.
std::vector<std::string> course_of(Solver solve, const std::string& goal) {
  try {
    std::vector<std::string> course = solve(goal, 40);
    course.push_back(std::to_string(solve.last_steps) + " steps, matches " +
                     std::to_string(solve.last.counters.matches));
    return course;
  } catch (const Error& error) {
    return {error.what()};
  }
}

void expect_one_course(Solver solve, const std::string& goal) {
  Solver interpreted = solve;
  interpreted.short_cuts = solve.short_cuts.without(MachineShortCut::native_code);
  solve.short_cuts = solve.short_cuts.without(MachineShortCut::late_native_code);
  EXPECT_EQ(course_of(solve, goal), course_of(interpreted, goal)) << solve.program << "goal " << goal;
}

TEST(RandomNativeCode, TakesTheStepsOfTheInterpreter) {
  const std::uint64_t first = chosen_seed();
  for (std::uint64_t seed = first; seed < first + from_environment("RETORT_CASES", 1000) && !HasFailure();
       ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const RandomProblem text = seed % 3 == 0 ? random_problem(seed) : random_lazy_problem(seed);
    const auto turn = static_cast<MachineShortCut>(seed / 2 % MachineSwitches::count);
    expect_one_course({.program = text.program,
                       .steps = 20'000,
                       .short_cuts = seed % 2 == 0 ? MachineSwitches() : MachineSwitches().without(turn)},
                      text.goal);
  }
}

TEST(NativeCode, ComputesAsTheInterpreterAtTheEdgesOfSmallIntegers) {
  const std::string program = R"(
pick({[x | rest]}) -> x
edge -> pick({[0, 1, -1, 7, -7, 2147483648, 4611686018427387903, -4611686018427387904, 4611686018427387904]})
results(x, y) -> ([x + y, x - y, x * y, -x, if y == 0 then 0 else x / y + x % y], [x < y, x <= y, x > y, x >= y, x != y])
sign(x, y) -> 1 <== x * y > 0 and not (x == y)
sign(x, y) -> 0 <== x == 0 or y == 0
sign(x, y) -> -1 <== x * y < 0
wide(a, b, c, d, e, f, g, h, i, j, k, n) -> if n == 0 then [a, b, c, d, e, f, g, h, i, j, k]
  else wide(k, a, b, c, d, e, f, g, h, i, j, n - 1)
)";
  expect_one_course({program}, "edge == x, solutions(pick({[x]})) == s, results(x, x - 1) == r");
  expect_one_course({program + "pairs -> (x, y, results(x, y)) <== edge == x, edge == y\nsigns -> (x, y, "
                               "sign(x, y)) <== edge == x, edge == y\n"},
                    "solutions(pairs) == r, solutions(signs) == s");
  expect_one_course({program}, "wide(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 25) == l");
}

TEST(NativeCode, FollowsTheInterpreterThroughLongRuns) {
  for (const auto& [file, goal] :
       {std::pair("queens.acrwl", "card(solutions(queens(8))) == n"), std::pair("money.acrwl", "puzzle == p"),
        std::pair("queens.acrwl", "sum(reverse(range(1, 100000) ++ range(1, 100000))) == n")})
    expect_one_course({.program = example(file), .threads = 2}, goal);
}

}  // namespace
}  // namespace retort::test
