// Names, types and the static checks.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "engine/language/program/printer.hpp"
#include "tests/support/paths.hpp"
#include "theories/compile.hpp"

namespace retort {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

std::vector<std::string> brief(const std::vector<Diagnostic>& diagnostics) {
  std::vector<std::string> lines;
  lines.reserve(diagnostics.size());
  for (const Diagnostic& one : diagnostics)
    lines.push_back(std::to_string(one.line) + ":" + std::to_string(one.column) + ": " + one.message);
  return lines;
}

std::vector<std::string> errors_in(const std::function<const Source&(Sources&)>& source) {
  Context context;
  try {
    compile(source(context.sources), context);
  } catch (const Error& error) {
    return brief(error.diagnostics());
  }
  return {};
}

std::vector<std::string> errors_in(const std::string& text) {
  return errors_in([&](Sources& sources) -> const Source& { return sources.add("test.acrwl", text); });
}

std::string inferred_type(const std::string& text, std::string_view name = "f") {
  Context context;
  const auto program = compile(context.sources.add("test.acrwl", text), context);
  return print((*program)[*program->find(name)].type);
}

TEST(Inference, FindsPrincipalTypes) {
  EXPECT_EQ(inferred_type("f([], ys) -> ys\nf([x | xs], ys) -> [x | f(xs, ys)]"),
            "(List(a), List(a)) -> List(a)");
  EXPECT_EQ(inferred_type("f((x, y)) -> (y, {x})"), "((a, b)) -> (b, Set(a))");
  EXPECT_EQ(inferred_type("f(x) -> x + x"), "(number) -> number");
  EXPECT_EQ(inferred_type("f(x) -> x * 0.5"), "(Float) -> Float");
  EXPECT_EQ(inferred_type("f(x) -> x ++ \"!\""), "(String) -> String");
  EXPECT_EQ(inferred_type("f(x) -> x ++ x"), "(List(a)) -> List(a)");
  EXPECT_EQ(inferred_type("f -> (id(1), id(True))\nid(x) -> x"), "(Int, Bool)");
  EXPECT_EQ(inferred_type("f(0) -> True\nf(n) -> g(n - 1)\ng(n) -> not f(n)"), "(Int) -> Bool");
}

TEST(Inference, ADeclaredTypeAllowsPolymorphicRecursion) {
  EXPECT_THAT(errors_in("f : (a, Int) -> Int\nf(x, n) -> if n == 0 then 0 else f((x, x), n - 1)"), IsEmpty());
}

TEST(Inference, FillsAFieldLeftOpen) {
  EXPECT_EQ(inferred_type("data T = C(_, _)\nf(C(x, y)) -> x ++ \"a\"", "C"), "(String, Int) -> T");
  EXPECT_THAT(errors_in("data T = C(_)\nf -> C(1)\ng -> C(True)"), ElementsAre(StartsWith("3:8:")));
}

TEST(Inference, AUsersFunctionHidesThePreludesWithoutChangingIt) {
  EXPECT_EQ(inferred_type("length(x) -> True\nf(m) -> (length(m), size(m))"), "(Mset(a)) -> (Bool, Int)");
}

TEST(Checks, NameEachFault) {
  const std::vector<std::tuple<std::string, std::string, std::string>> cases{
      {"f(x, x) -> x", "1:6:", "linear"},
      {"f(g(x)) -> x", "1:3:", "pattern"},
      {"data T = C(a)", "1:12:", "transparent"},
      {"data T = C(Itn)", "1:12:", "did you mean 'Int'"},
      {"data T = C(List)", "1:12:", "takes 1 argument"},
      {"data T = C\ndata U = C", "2:10:", "already declared"},
      {"data List(a) = Nil", "1:6:", "built in"},
      {"data N = Z | S(N)\nequation S(x) ~ x", "2:17:", "collapsing"},
      {"data N = Z | S(N)\nequation S(x) ~ S(y)", "2:12:", "not regular"},
      {"data P(a, b) = P(a, b)\nequation P(x, y) ~ P(y, x)", "2:22:", "as general"},
      {"data B(a) = B(a)\nequation B(1) ~ B(2)", "2:12:", "as general"},
      {"data T = A\ndata U = B\nequation A ~ B", "3:14:", "type U"},
      {"equation [x, y | r] ~ [y, x | r]", "1:10:", "built-in"},
      {"f : (a) -> a\nf(0) -> 0", "2:3:", "as general"},
      {"f : (a) -> a\nf(x) -> x + x", "2:9:", "'number'"},
      {"f(x) -> [x | x]", "1:14:", "contain itself"},
      {"f -> 1 + 1.5", "1:10:", "toFloat"},
      {"f(x) -> 1\nf(x, y) -> 2", "2:1:", "takes 1 argument"},
      {"f -> lenght([])", "1:6:", "did you mean 'length'"},
      {"f(x) -> fails(x)", "1:15:", "takes a call"},
      {"f -> 1e999", "1:6:", "range"},
      {"f -> (1, 2", "1:6:", "never closed"},
      {"f -> {[1], [2]}", "1:6:", "set of lists"},
      {"f(x) -> 0 < x < 5", "1:15:", "do not chain"},
      {"f(x) -> 1 <== x = 2", "1:17:", "'=='"},
      {"f -> \"abc", "1:6:", "never closed"},
      {"f(a, b) -> a && b", "1:14:", "'and'"},
      {"größe(ä) -> ä + \"ü\" + 1", "1:17:", "String"},
  };
  for (const auto& [text, place, cause] : cases)
    EXPECT_THAT(errors_in(text), ElementsAre(AllOf(StartsWith(place), HasSubstr(cause)))) << text;
}

TEST(Checks, ReportSeveralErrorsAndBlameNoCaller) {
  EXPECT_THAT(errors_in("f -> 1 + True\ng -> f ++ f\nh(x, x) -> Foo"),
              ElementsAre(StartsWith("1:"), StartsWith("3:")));
  EXPECT_THAT(errors_in("f -> )\ng -> 1\nh -> 1 +"), ElementsAre(StartsWith("1:"), StartsWith("3:")));
}

TEST(Checks, WarnOfAnIrregularRuleUnlessAConditionMentionsTheVariable) {
  Context context;
  compile(context.sources.add("test.acrwl", "f(x) -> y\ng(x) -> y <== y == x"), context);
  EXPECT_THAT(brief(context.diagnostics.take_warnings()),
              ElementsAre(AllOf(StartsWith("1:9:"), HasSubstr("irregular"))));
}

TEST(Checks, WarnOfAVariableThatLooksLikeAConstant) {
  const auto warnings_in = [](const std::string& rules) {
    Context context;
    compile(context.sources.add("test.acrwl", "data Light = Red | Green | A\n" + rules), context);
    return brief(context.diagnostics.take_warnings());
  };
  EXPECT_THAT(warnings_in("f(true) -> 1\nf(false) -> 0"),
              ElementsAre(AllOf(StartsWith("2:3:"), HasSubstr("'True'?")), HasSubstr("'False'?")));
  EXPECT_THAT(warnings_in("stop(red) -> True\nstop(Green) -> False"), ElementsAre(HasSubstr("'Red'?")));
  EXPECT_THAT(warnings_in("f(x) -> x <== even(x) == true"), ElementsAre(HasSubstr("'True'?")));
  EXPECT_THAT(warnings_in("goal even(1) == true"), ElementsAre(HasSubstr("'True'?")));
  EXPECT_THAT(warnings_in("f(red) -> red\ng(a, _red) -> 1\nh : (Int) -> Int\nh(green) -> 1"), IsEmpty());
}

TEST(Checks, SayHowARuleIsWritten) {
  EXPECT_THAT(errors_in("double(x) = x + x"), ElementsAre(HasSubstr("a rule has '->'")));
}

TEST(Checks, RefuseWhatWouldExhaustTheStackOrTheMemory) {
  EXPECT_THAT(errors_in("f -> " + std::string(100000, '[')), ElementsAre(HasSubstr("nests deeper")));
  std::string sum = "f -> 1";
  std::string doubling = "d0(x) -> (x, x)\n";
  for (int i = 0; i < 100000; ++i) sum += "+1";
  for (int i = 0; i < 30; ++i) doubling += fmt::format("d{}(x) -> d{}(d{}(x))\n", i + 1, i, i);
  EXPECT_THAT(errors_in(sum), ElementsAre(HasSubstr("nests deeper")));
  EXPECT_THAT(errors_in(doubling), ElementsAre(HasSubstr("parts")));
}

TEST(Imports, ReadAFileOnceAndRefuseACycle) {
  const test::Scratch folder;
  const auto errors_of = [&](std::string_view name) {
    return errors_in([&](Sources& sources) -> const Source& { return sources.load(folder.path(name)); });
  };
  folder.write("lib/base.acrwl", "data T = A\ngoal A == A");
  folder.write("lib/left.acrwl", "import \"base.acrwl\"\nleft -> A");
  folder.write("main.acrwl", "import \"lib/left.acrwl\"\nimport \"lib/../lib/base.acrwl\"\ngoal left == A");
  EXPECT_THAT(errors_of("main.acrwl"), IsEmpty());
  folder.write("a.acrwl", "import \"b.acrwl\"");
  folder.write("b.acrwl", "\nimport \"a.acrwl\"");
  EXPECT_THAT(errors_of("a.acrwl"),
              ElementsAre("2:8: an import cycle: a.acrwl imports b.acrwl imports a.acrwl"));
  folder.write("c.acrwl", "import \"missing.acrwl\"");
  EXPECT_THAT(errors_of("c.acrwl"), ElementsAre(AllOf(StartsWith("1:8:"), HasSubstr("missing.acrwl"))));
}

}  // namespace
}  // namespace retort
