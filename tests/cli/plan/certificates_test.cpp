// `--certificate` as a user gives it to `plan` and `validate`.

#include <filesystem>

#include <gmock/gmock.h>

#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

namespace retort::test {
namespace {

TEST(CertificateOption, WritesAFileThatValidatesAndChecks) {
  const Scratch scratch;
  const std::string path = scratch.path("plan.cbpv");
  for (const std::string problem :
       {"configs/planner/sussman.yaml", "tests/planner/certificate/form1/lamps-*.pddl"}) {
    const Outcome planned = retort("plan " + problem + " --json --certificate " + path);
    EXPECT_EQ(planned.json()["status"], "solved");
    EXPECT_EQ(planned.json()["certificate"], path);
    EXPECT_EQ(retort("validate " + problem + " --json --certificate " + path).json()["status"], "ok");
    EXPECT_EQ(retort("check " + path).status, 0);
  }
  const Outcome other = retort("validate configs/planner/sussman.yaml --json --certificate " + path);
  EXPECT_EQ(other.status, 1);
  EXPECT_EQ(other.json()["status"], "rejected");
  EXPECT_THAT(other.err, testing::HasSubstr("error: the problem has no step (Pass"));
}

TEST(CertificateOption, TheExampleValidates) {
  EXPECT_EQ(retort("validate configs/planner/sussman.yaml --certificate configs/cbpv/sussman.cbpv").status,
            0);
}

TEST(CertificateOption, WritesNothingWithoutAPlan) {
  const Scratch scratch;
  const std::string problem =
      scratch.write("no.yaml", "actions: {go: {takes: [a], gives: [b]}}\ninitial: [b]\ngoal: [a]");
  EXPECT_EQ(retort("plan " + problem + " --certificate " + scratch.path("no.cbpv")).status, 1);
  EXPECT_EQ(retort("plan " + problem + " --explore --certificate " + scratch.path("no.cbpv")).status, 2);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(scratch.path()), {}), 1);
}

}  // namespace
}  // namespace retort::test
