// Which endings of a run replace the file of `-o`, and which leave it.

#include "tests/cli/output/fixture.hpp"

namespace retort::test {
namespace {

using Results = OutputFolder;

TEST_F(Results, WithNoWholeResultTheOldFileStaysAndThatIsSaid) {
  folder.write("big.yaml", "reactions:\n  grow: {replace: x, by: x + 1}\nmultiset: 1..3000000\n");
  folder.write("grow.yaml", "reactions:\n  grow: {replace: x, by: x + 1}\nmultiset: 0\n");
  folder.write("steps", "go\ngo\n");
  folder.write("late.cbpv", "eval return 1\neval force 1\n");
  const std::vector<std::pair<std::string, int>> cases{
      {"plan no.yaml", 1},
      {"plan yes.yaml --max-steps 0", 3},
      {"gamma big.yaml --timeout 0.3", 3},
      {"gamma grow.yaml --all --max-steps 10", 3},
      {"solve from.acrwl --goal '1 == 2'", 1},
      {"solve from.acrwl --goal 'spin(0) == x' --max-steps 100", 3},
      {"solve from.acrwl --all --goal '1 / (3 - from(0)) == x'", 4},
      {"validate yes.yaml --plan steps", 1},
      {"check late.cbpv", 1}};
  const std::string before = snapshot();
  for (const auto& [arguments, status] : cases) {
    const Outcome outcome = run("retort " + arguments + " -o out");
    EXPECT_EQ(outcome.status, status) << arguments;
    EXPECT_THAT(outcome.err, testing::HasSubstr("the old file stays")) << arguments;
    EXPECT_THAT(run("retort " + arguments + " -o new").err, testing::HasSubstr("'new' was not written"));
    EXPECT_EQ(snapshot(), before) << arguments;
  }
}

TEST_F(Results, WithNoPlanTheOldCertificateStays) {
  EXPECT_THAT(run("retort plan no.yaml --certificate out").err, testing::HasSubstr("the old file stays"));
  EXPECT_EQ(text_of("out"), "old\n");
}

TEST_F(Results, AnEmptyPlanIsAResult) {
  folder.write("done.yaml", "domain: domain.yaml\ninitial: a\ngoal: a\n");
  EXPECT_EQ(run("retort plan done.yaml -o out").status, 0);
  EXPECT_EQ(text_of("out"), "");
}

TEST_F(Results, WhatALimitLeavesWholeIsWritten) {
  folder.write("grow.yaml", "reactions:\n  grow: {replace: x, by: x + 1}\nmultiset: 0\n");
  EXPECT_EQ(run("retort gamma grow.yaml --max-steps 10 -o out").status, 3);
  EXPECT_EQ(text_of("out"), "10\n");
  EXPECT_EQ(run("retort solve from.acrwl --goal 'from(0) == x' --all --max-steps 100 -o out").status, 3);
  EXPECT_THAT(text_of("out"), testing::StartsWith("x = 0\n"));
  EXPECT_EQ(run("retort bench grow.yaml --mutation scan --max-steps 10 -o out").status, 3);
  EXPECT_THAT(text_of("out"), testing::HasSubstr("step limit"));
}

TEST_F(Results, JsonIsWrittenWhateverItsStatus) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"plan no.yaml", "unsolvable"},
      {"solve from.acrwl --goal 'spin(0) == x' --timeout 0.1", "limit"},
      {"solve from.acrwl --goal '1 / 0 == x'", "error"},
      {"plan yes.yaml", "solved"},
      {"plan sum.yaml", "error"}};
  for (const auto& [arguments, status] : cases) {
    run("retort " + arguments + " --json -o out");
    EXPECT_EQ(nlohmann::json::parse(text_of("out"))["status"], status);
  }
}

TEST_F(Results, AnErrorsJsonIsOnStandardOutputAndBadUsageTouchesNoFile) {
  EXPECT_EQ(run("retort solve from.acrwl --goal '1 / 0 == x' --json -o new").json()["status"], "error");
  EXPECT_EQ(run("retort plan missing.yaml --json -o out").json()["status"], "error");
  EXPECT_EQ(text_of("out"), "old\n");
}

TEST_F(Results, ASignalThatEndsTheProcessLeavesNothing) {
  const std::string before = snapshot();
  for (const std::string signal : {"HUP", "QUIT", "KILL"}) {
    run("ulimit -c 0; timeout -s " + signal +
        " 0.3 retort solve from.acrwl --goal 'from(0) == x' --all -o out");
    EXPECT_EQ(snapshot(), before) << signal;
  }
}

}  // namespace
}  // namespace retort::test
