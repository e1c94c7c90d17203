#include "engine/language/program/printer.hpp"

#include <gtest/gtest.h>

#include "engine/language/elaboration/elaborate.hpp"
#include "engine/language/syntax/parser.hpp"
#include "theories/compile.hpp"

namespace retort {
namespace {

TEST(Printer, GivesBackWhatWasParsed) {
  Context context;
  const auto program = compile(syntax::Module(), context);
  for (const std::string text :
       {"a - (b - c) - d", "(a + b) * -c", "-(-a)", "-(3) - -3", "not (p and q) or not r",
        "(a < b) == (c < d)", "(xs ++ ys) ++ zs ++ []", "1 + (if p then 2 else 3)", "if p then 1 else 2 + 3",
        "[(1, ()), (2, ()) | r]", "{ [1], [2] }", "{ [x] ++ y }", "{[[1], [] | m]}", "{{[]}}", "{[{}]}",
        R"("a\"\\\n\u{1b}é")", "(1.0, 2.5e-07, 1e300, -0.1)", "123456789012345678901234567890"}) {
    const auto parsed = syntax::parse_expression(Excerpt(context.sources.add("text", text)));
    const TypedExpression expression = elaborate_expression(*program, parsed);
    EXPECT_EQ(print(*program, expression.term, expression.variables), text);
  }
}

TEST(Printer, APrintedProgramPrintsAsItself) {
  const auto reprint = [](const std::string& text) {
    Context context;
    const auto program = compile(context.sources.add("test.acrwl", text), context);
    return print(*program, program->goal);
  };
  const std::string printed = reprint(
      "data Pair(a) = Pair(a, a) | None\nequation Pair(x, y) ≈ Pair(y, x)\n"
      "f(Pair(x, _)) → x ⇐ x > 0, (x == 1) == True, y == [x]\nunit -> ()\ngoal f(p) == 1, not False");
  EXPECT_EQ(printed,
            "data Pair(a) = Pair(a, a) | None\nequation Pair(x, y) ~ Pair(y, x)\n\n"
            "f : (Pair(Int)) -> Int\nf(Pair(x, _)) -> x <== x > 0, (x == 1) == True, y == [x]\n\n"
            "unit : ()\nunit -> ()\n\ngoal f(p) == 1, not False\n");
  EXPECT_EQ(reprint(printed), printed);
}

}  // namespace
}  // namespace retort
