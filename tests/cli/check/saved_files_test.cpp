// Every reader, on its examples as editors and other systems save them.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

namespace retort::test {
namespace {

TEST(SavedFiles, GiveTheSameResultAsCleanOnes) {
  const Scratch scratch;
  for (const auto& [command, file] : std::initializer_list<std::pair<std::string, std::string>>{
           {"plan", "planner/jugs.yaml"},
           {"plan configs/planner/ferry-problem.pddl", "planner/ferry-domain.pddl"},
           {"validate configs/planner/sussman.yaml --plan", "plans/sussman.plan"},
           {"gamma", "gamma/words.yaml"},
           {"gamma configs/gamma/paths.yaml --input", "gamma/roads.csv"},
           {"solve --answers 1", "acrwl/blocks.acrwl"},
           {"check", "cbpv/induction.cbpv"}}) {
    const Outcome clean = retort(fmt::format("{} configs/{}", command, file));
    ASSERT_EQ(clean.status, 0) << clean.err;
    const std::string copy = scratch.write(file, "");
    for (const char* save : {R"(sed 's/$/\r/' | iconv -f UTF-8 -t UTF-16)", R"(tr '\n' '\r')",
                             R"(sed '1s/^/\xEF\xBB\xBF/; s/^  /\xC2\xA0 /')"}) {
      const Outcome saved =
          shell(fmt::format("<configs/{0} {1} >{2} && retort {3} {2}", file, save, copy, command));
      EXPECT_EQ(saved.status, 0) << file << ": " << save << '\n' << saved.err;
      EXPECT_EQ(saved.out, clean.out) << file << ": " << save;
    }
  }
}

TEST(SavedFiles, AnEmptyNameIsNoName) {
  EXPECT_EQ(shell(R"(sed 's/^name:.*/name:/' configs/gamma/primes.yaml | retort gamma - --set n=4)").out,
            "2\n3\n");
}

TEST(SavedFiles, AnEndlessPipeMeetsTheLimits) {
  EXPECT_EQ(shell("yes 1 | retort gamma configs/gamma/sum.yaml --input - --timeout 0.05").status, 3);
  EXPECT_EQ(shell("yes 1 | retort gamma configs/gamma/sum.yaml --input - --max-memory 40M").status, 3);
}

TEST(SavedFiles, ACellCannotSteerTheTerminal) {
  const Scratch scratch;
  const Outcome shown =
      shell(fmt::format("script -qc 'retort gamma configs/gamma/sum.yaml --format csv --input {}' /dev/null",
                        scratch.write("red.csv", "a\x1B[31m\n")));
  EXPECT_THAT(shown.out, testing::HasSubstr(R"(a\x1b[31m)"));
}

}  // namespace
}  // namespace retort::test
