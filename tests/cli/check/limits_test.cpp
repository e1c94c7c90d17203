// The limits on files, YAML and proofs in docs/limits.md, each met under a cap on memory and time.

#include <filesystem>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"
#include "tests/support/text.hpp"

namespace retort::test {
namespace {

struct FileLimits : testing::Test {
  Outcome check(const std::string& name, const std::string& text) const {
    return retort("check --max-memory 2G --timeout 200 " + folder.write(name, text));
  }
  void expect_refusal(const std::string& name, const std::string& text, const std::string& cause,
                      int status = 2) const {
    const Outcome outcome = check(name, text);
    EXPECT_EQ(outcome.status, status) << cause;
    EXPECT_THAT(outcome.err, testing::HasSubstr(name + ':'));
    EXPECT_THAT(outcome.err, testing::HasSubstr(cause));
  }

  Scratch folder;
};

TEST_F(FileLimits, AFileThatIsTooLargeIsNotRead) {
  for (const char* name : {"p.acrwl", "p.yaml", "p.pddl", "p.cbpv"}) {
    const std::string path = folder.write(name, "");
    std::filesystem::resize_file(path, (256 << 20) + 1);
    const Outcome outcome = retort("check --max-memory 200M " + path);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, testing::HasSubstr("limit of 256 MiB"));
  }
}

TEST_F(FileLimits, YamlNestsAndCopiesOnlySoFar) {
  const auto nested = [](std::size_t depth) {
    return "reactions: {}\nmultiset: " + repeated(depth, "[") + "1" + repeated(depth, "]");
  };
  EXPECT_EQ(check("g.yaml", nested(199)).status, 0);
  expect_refusal("g.yaml", nested(200), "limit of 200");
  expect_refusal("g.yaml", repeated(100'000, "- ") + "1", "limit of 200");

  std::string copies = "a0: &a0 [x, x]\n";
  for (int i = 1; i < 60; ++i) copies += fmt::format("a{0}: &a{0} [*a{1}, *a{1}]\n", i, i - 1);
  expect_refusal("g.yaml", copies, "limit of 1000000 values");
  expect_refusal("g.yaml", "a: &a " + repeated(1 << 20, "x") + "\nb: [" + repeated(100, "*a, ") + "]",
                 "or 64 MiB");
}

TEST_F(FileLimits, NoMoreThanFiftyErrorsAreReported) {
  const Outcome outcome = retort("check --json " + folder.write("p.acrwl", repeated(1000, "f -> )\n")));
  EXPECT_EQ(outcome.json()["errors"].size(), 50);
}

TEST_F(FileLimits, ProofsHaveBoundedNumeralsAndDepth) {
  EXPECT_EQ(check("p.cbpv", "eval return " + repeated(100'000, "7")).status, 0);
  expect_refusal("p.cbpv", "eval return " + repeated(100'001, "7"), "100,000 digits");
  const auto nested = [](std::size_t depth) {
    return "eval return " + repeated(depth, "<0, ") + "0" + repeated(depth, ">");
  };
  EXPECT_EQ(check("p.cbpv", nested(1000)).status, 0);
  expect_refusal("p.cbpv", nested(4000), "4,000 deep");
  expect_refusal("p.cbpv",
                 "eval rec_nat[k. F Nat](3000000, return 0, fun k : Nat. fun r : U (F Nat). let x : Nat := "
                 "force r in return x)",
                 "2,000,000 calls", 3);
}

}  // namespace
}  // namespace retort::test
