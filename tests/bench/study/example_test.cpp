// The strategy that docs/strategies.md walks through, built against the public headers alone.

#include <gmock/gmock.h>

#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

namespace retort::test {
namespace {

TEST(OwnStrategy, RunsInEveryFrontEndAndInTheGrid) {
  const Outcome outcome = shell("'" RETORT_EXAMPLE "'");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, testing::StartsWith("6 steps\n10 primes\nC\nB\nA\n"));
  EXPECT_THAT(outcome.out, testing::ContainsRegex("400 +backwards +store [^\n]* 78 elements\n"));
}

TEST(OwnStrategy, TheManualShowsTheProgramThatIsTested) {
  EXPECT_THAT(read_file(project_path("docs/strategies.md")),
              testing::HasSubstr(read_file(project_path("docs/examples/backwards.cpp"))));
}

}  // namespace
}  // namespace retort::test
