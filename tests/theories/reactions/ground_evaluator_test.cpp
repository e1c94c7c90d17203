// Computing directly gives what the narrowing machine gives, errors included.
#include "theories/reactions/ground_evaluator.hpp"

#include <gtest/gtest.h>

#include "engine/language/elaboration/elaborate.hpp"
#include "engine/language/program/printer.hpp"
#include "engine/language/syntax/parser.hpp"
#include "theories/compile.hpp"

namespace retort {
namespace {

TEST(GroundEvaluator, AgreesWithTheMachine) {
  Context context;
  const auto program =
      compile(context.sources.add("types", "data T = A | B | P(Int, Int)\nf(1) -> 2"), context);
  for (const char* text : {"7 / -2",
                           "4611686018427387903 + 1",
                           "2.5 * 4.0",
                           "A != B",
                           "P(1, 2) < P(1, 3)",
                           "(1 + 1, A)",
                           "\"a\" ++ \"b\"",
                           "show(P(1, 2 * 3))",
                           "1 / 0",
                           "P(1, 1 % 0)",
                           "P(1, 1 / 0) == P(2, 3)",
                           "False and 1 / 0 > 0",
                           "True or 1 / 0 > 0",
                           "1 / 0 > 0 and False",
                           "sqrt(-1.0)",
                           "1e308 * 10.0",
                           "f(1) + 1",
                           "f(2) + 1",
                           "fails(f(2))",
                           "{[2, 1]} == {[1, 2]}",
                           "({[2, 1]}, 1 + 1)",
                           "elements({[2, 1]})",
                           "absent(3, {[1]})",
                           "[1 + 1]"}) {
    const Term expression =
        elaborate_expression(*program, syntax::parse_expression(Excerpt(context.sources.add("test", text))))
            .term;
    const auto outcome = [&](bool computes_directly) -> std::string {
      try {
        const auto value = GroundEvaluator(*program, context.budget, default_strategy(), computes_directly)
                               .evaluate(expression, {});
        return value ? print(*program, *value) : "no value";
      } catch (const Error& error) {
        return error.what();
      }
    };
    EXPECT_EQ(outcome(true), outcome(false)) << text;
  }
}

}  // namespace
}  // namespace retort
