// What is said where a file or an option is not what its user took it for.

#include "tests/cli/gamma/data_fixture.hpp"

namespace retort::test {
namespace {

using testing::HasSubstr;
using testing::Not;

TEST_F(GammaData, AnOutputsNameDoesNotChooseItsFormat) {
  write("p.yaml", "reactions: {}\nmultiset: E(1, 2)\n");
  EXPECT_THAT(run("p.yaml -o r.csv").err,
              HasSubstr("'r.csv' gets plain text, whatever its name; for CSV, pass --format csv"));
  EXPECT_THAT(run("p.yaml -o r.json").err, HasSubstr("for JSON, pass --json"));
  EXPECT_EQ(read("r.csv"), "E(1, 2)\n");
  EXPECT_EQ(read("r.json"), "E(1, 2)\n");
  EXPECT_THAT(printed("none.yaml --input r.json"), HasSubstr("pass --input-format text"));
  EXPECT_EQ(printed("none.yaml --input r.json --input-format text"), "E(1, 2)\n");
  for (const std::string options :
       {"-o r.csv --format csv", "-o r.csv --format text", "-o r.json --json", "-o r.txt"})
    EXPECT_THAT(run("p.yaml " + options).err, Not(HasSubstr("warning"))) << options;
  EXPECT_THAT(elements_of("[1, 2]\n[3,\n", "", "bad.json"), Not(HasSubstr("--input-format text")));
  EXPECT_THAT(printed("p.yaml --format json"), HasSubstr("for JSON, pass --json"));
  EXPECT_THAT(shell("retort solve p.acrwl --format json").err, HasSubstr("for JSON, pass --json"));
}

TEST_F(GammaData, APlainResultReadAsATableGetsAHint) {
  for (const std::string elements : {R"(A("x"), A("y"))", "A(B(1))", "A([])", "A, E(1, 2)", "7, A(1)"}) {
    write("p.yaml", "reactions: {}\nmultiset: " + elements + "\n");
    EXPECT_THAT(run("p.yaml | retort gamma none.yaml --input -").err, HasSubstr("pass --input-format text"))
        << elements;
  }
  write("t", "Paris(France)\nRome(Italy)\n");
  EXPECT_THAT(run("none.yaml --input t").err, Not(HasSubstr("warning")));
}

TEST_F(GammaData, RetortsOwnHeaderReadsBackWithoutAWarning) {
  write("p.yaml", "reactions: {}\nmultiset: Seen(\"Bo\"), Seen(\"value\")\n");
  run("p.yaml --output-dir out --write-header");
  const Outcome outcome = run("none.yaml --input Seen=out/Seen.csv");
  EXPECT_EQ(outcome.out, printed("p.yaml"));
  EXPECT_THAT(outcome.err, Not(HasSubstr("warning")));
  write("t", "name\nBo\n");
  EXPECT_THAT(run("none.yaml --input t").err, HasSubstr("taken for a header"));
}

TEST_F(GammaData, AnElementThatInputReplacedIsPointedOut) {
  const std::string reach = "multiset: R(1)\nreactions: {r: {given: 'R(a), E(a, b)', ensure: R(b)}}\n";
  write("p.yaml", reach);
  write("e.csv", "1,2\n");
  write("r.csv", "1\n");
  EXPECT_THAT(
      run("p.yaml --input E=e.csv").err,
      HasSubstr("p.yaml:1:11: warning: this 'R' is left out, as --input replaces the file's 'multiset'"));
  EXPECT_THAT(run("p.yaml --input E=e.csv --input R=r.csv").err, Not(HasSubstr("warning")));
  write("p.yaml", reach + "tables: {E: e.csv}\n");
  EXPECT_THAT(run("p.yaml --input E=e.csv").err, Not(HasSubstr("warning")));
}

}  // namespace
}  // namespace retort::test
