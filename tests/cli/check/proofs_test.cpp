// `retort check FILE.cbpv` as a user runs it.

#include <filesystem>

#include <gmock/gmock.h>

#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

namespace retort::test {
namespace {

using testing::HasSubstr;

TEST(CheckProofs, EveryExampleChecks) {
  std::size_t examples = 0;
  for (const auto& entry : std::filesystem::directory_iterator(project_path("configs/cbpv"))) {
    const Outcome outcome = retort("check " + entry.path().string());
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    ++examples;
  }
  EXPECT_GE(examples, 3U);
}

TEST(CheckProofs, PrintsEachEval) {
  EXPECT_EQ(retort("check configs/cbpv/induction.cbpv").out, "return 1000000000000000000002\nreturn refl\n");
  const auto json = retort("check configs/cbpv/induction.cbpv --json").json();
  EXPECT_EQ(json["status"], "ok");
  EXPECT_EQ(json["evals"][0]["type"], "F Nat");
}

TEST(CheckProofs, ARejectionGivesThePositionTheRuleAndBothTypes) {
  const Scratch scratch;
  const std::string path =
      scratch.write("wrong.cbpv",
                    "eval return 1\n"
                    "def f : U (Pi apples : Nat. Pi e : Eq Nat apples 0. F (Eq Nat 0 apples)) =\n"
                    "  {fun pears : Nat. fun e : Eq Nat pears 0. return e}\n");
  const Outcome outcome = retort("check " + path);
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.out, "return 1\n");
  EXPECT_THAT(outcome.err, HasSubstr("wrong.cbpv:3:52: error: rule <=EQ fails: pears and 0 differ"));
  EXPECT_THAT(outcome.err, HasSubstr("found:    Eq Nat pears 0\n  expected: Eq Nat 0 pears\n"));
  const auto json = retort("check --json " + path).json();
  EXPECT_EQ(json["status"], "rejected");
  EXPECT_EQ(json["rule"], "<=EQ");
  EXPECT_EQ(json["expected"], "Eq Nat 0 pears");
}

TEST(CheckProofs, BadSyntaxAndLimitsHaveTheirOwnExitCodes) {
  const Scratch scratch;
  EXPECT_EQ(retort("check " + scratch.write("bad.cbpv", "def a : Nat =")).status, 2);
  const std::string recursion =
      "eval rec_nat[k. F Nat](1000000000000, return 0, fun k : Nat. fun r : U (F Nat). ";
  const std::string endless = scratch.write("endless.cbpv", "eval return 1\n" + recursion + "force r)");
  const Outcome stopped = retort("check --max-steps 1000 " + endless);
  EXPECT_EQ(stopped.status, 3);
  EXPECT_EQ(stopped.out, "return 1\n");
  const std::string deep = "assume f : U (Pi t : U (F Nat). F Nat)\n" + recursion + "force f r)";
  const Outcome too_deep = retort("check " + scratch.write("deep.cbpv", deep));
  EXPECT_EQ(too_deep.status, 3);
  EXPECT_THAT(too_deep.err, HasSubstr("deep.cbpv:2:1: error: stopped by a limit of the kernel"));
}

}  // namespace
}  // namespace retort::test
