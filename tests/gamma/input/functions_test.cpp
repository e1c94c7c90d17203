// Functions as values, and the functions on floats, in a GAMMA program.

#include <gmock/gmock.h>

#include "tests/gamma/gamma_support.hpp"

namespace retort::gamma {
namespace {

TEST(GammaFunctions, ServeInEverySchedule) {
  const std::string program = R"(
parameters:
  n: sum(filter(even, range(1, 4)))
functions: |
  twice(f, x) -> f(f(x))
  next(x) -> x + 1
reactions:
  whole:
    replace: A(x)
    if: all(\n -> n < x, [1, 2])
    by: B(twice(next, x)), B(let y = x * x, (p, q) = (y, n) in p + q)
  real:
    replace: F(x)
    by: G(twice(\y -> y * 2, x), round(x), log(exp(x - x)), sin(x - x), cos(x - x), pow(x, 2.0))
multiset: [A(1), A(twice(\x -> x + 1, 1)), F(2.5), B(length(filter(odd, range(1, n))))]
)";
  for (std::size_t schedule = 0; schedule < 4; ++schedule)
    EXPECT_EQ(stable_multiset(program, {.run = {.schedule = static_cast<Schedule>(schedule)}}),
              "A(1), B(3), B(5), B(15), G(10.0, 3, 0.0, 0.0, 1.0, 6.25)");
}

TEST(GammaFunctions, AreNoElements) {
  EXPECT_THAT(errors_of("reactions: {}\nmultiset: [max(1)]"), testing::HasSubstr("cannot hold a function"));
  EXPECT_THAT(errors_of("reactions:\n  r: {replace: A(x), by: B(max(x))}\nmultiset: [A(1)]"),
              testing::HasSubstr("functions cannot be compared"));
  EXPECT_THAT(errors_of("reactions:\n  r: {replace: x, by: sum}\nmultiset: [1]"),
              testing::HasSubstr("is in no pattern"));
}

TEST(GammaFunctions, LeaveQuotedTextAsItIs) {
  EXPECT_EQ(stable_multiset("parameters: {p: \"let x = 1 in 2\"}\nreactions: {}\nmultiset: [\"(1)(2)\", p]"),
            R"x("(1)(2)", "let x = 1 in 2")x");
}

}  // namespace
}  // namespace retort::gamma
