// No cliffs: the work grows as the input does, and the short cuts that see to it change no result.

#include <gmock/gmock.h>

#include "tests/gamma/scaling/programs.hpp"

namespace retort::gamma {
namespace {

std::uint64_t tries_in(const TrialResult& result) {
  std::uint64_t tried = 0;
  for (const ReactionReport& report : result.outcome.reactions) tried += report.tried;
  return tried;
}

std::string work_in(const TrialResult& result) {
  std::string work = std::to_string(tries_in(result));
  for (const ReactionReport& report : result.outcome.reactions)
    for (const std::string& line : report.plan) work += line;
  return work;
}

TEST(GammaScaling, TenTimesTheInputTakesAboutTenTimesTheTries) {
  constexpr std::size_t n = 1000;
  for (const ScalingProgram& program : scaling_programs()) {
    const TrialResult small = program.run(n);
    const TrialResult large = program.run(10 * n);
    ASSERT_TRUE(large.outcome.finished) << program.name;
    EXPECT_LE(tries_in(large), 20 * std::max<std::uint64_t>(tries_in(small), n)) << program.name;
  }
}

TEST(GammaScaling, NoShortCutChangesTheResult) {
  constexpr std::size_t n = 150;
  for (const ScalingProgram& program : scaling_programs()) {
    SCOPED_TRACE(program.name);
    const TrialResult plain =
        program.run(n, {.run = {.schedule = Schedule::fair, .store_switches = StoreSwitches::all_off()}});
    ASSERT_TRUE(plain.outcome.finished);
    EXPECT_EQ(program.run(n).multisets, plain.multisets);
    for (const CompiledSwitches switches : CompiledSwitches::variants())
      EXPECT_EQ(program.run(n, {.run = {.compiled_switches = switches}}).multisets, plain.multisets)
          << std::hex << switches.off_bits();
  }
}

TEST(GammaScaling, EachShortCutFires) {
  constexpr std::size_t n = 300;
  for (const ScalingProgram& program : scaling_programs()) {
    if (!program.short_cut) continue;
    const CompiledSwitches without = CompiledSwitches().without(*program.short_cut);
    EXPECT_NE(work_in(program.run(n, {.run = {.explain = true}})),
              work_in(program.run(n, {.run = {.explain = true, .compiled_switches = without}})))
        << program.name;
  }
}

TEST(GammaScaling, ThreadsAndTheInterpreterAgree) {
  constexpr std::size_t n = 5000;
  for (const ScalingProgram& program : scaling_programs()) {
    const TrialResult alone = program.run(n);
    EXPECT_TRUE(program.run(n, {.threads = 8}).multisets == alone.multisets) << program.name;
    EXPECT_TRUE(program.run(n, {.run = {.portable = true}, .threads = 2}).multisets == alone.multisets)
        << program.name;
  }
}

TEST(GammaScaling, CopiesReactInBulk) {
  const TrialResult result = try_program(R"yaml(
reactions: {pair: {replace: "2 of A(x), B(y)", by: C(x + y)}}
multiset: 2000000000001 of A(1), 1000000000000 of B(2), C(3)
output: A(_), B(_))yaml");
  ASSERT_TRUE(result.outcome.finished);
  EXPECT_EQ(result.multisets.front(), "A(1)");
  EXPECT_EQ(result.outcome.reactions.front().fired, 1'000'000'000'000U);
}

TEST(GammaScaling, TooManyCopiesAreAnError) {
  EXPECT_THAT(errors_of(R"yaml(
reactions: {split: {replace: A(k), if: k < 100, by: 2 of A(k + 1)}}
multiset: 1000 of A(0))yaml"),
              testing::HasSubstr("copies"));
}

TEST(GammaScaling, ALongScanIsToldOfOnce) {
  std::vector<std::size_t> scanning;
  const auto note = [&](std::size_t reaction, std::uint64_t /*tried*/) { scanning.push_back(reaction); };
  try_program(R"yaml(
reactions:
  idle: {replace: x, if: x < 0}
  seek: {replace: "x, y", if: x * y % 1000003 == 1000003 + x % 2}
multiset: 1..1000000)yaml",
              {.run = {.on_long_scan = note}, .limits = {.seconds = 5}});
  EXPECT_THAT(scanning, testing::ElementsAre(1));
}

// Far enough for the sets of facts to grow several times: into a bitmap, as packed words, and as whole cells.
TEST(GammaScaling, ThreadsDeriveTheSameFacts) {
  for (const std::string node : {"i", "i * 1000003", "toFloat(i)"}) {
    const ScalingProgram closure{.yaml = "functions: |\n  node(i) -> " + node + R"yaml(
stages:
  - make: {replace: i, by: "Edge(node(i), node(i * 7 % n + 1)), Edge(node(i), node(i * i % n + 1))"}
  - start: {given: "Edge(x, y)", ensure: "Path(x, y)"}
    extend: {given: "Path(x, y), Edge(y, z)", ensure: "Path(x, z)"}
multiset: 1..n)yaml"};
    constexpr std::size_t n = 311;
    const TrialResult plain = closure.run(
        n, {.run = {.compiled_switches = CompiledSwitches().without(CompiledShortCut::saturation)}});
    ASSERT_GT(plain.outcome.reactions.back().fired, 50'000U);
    for (const std::size_t threads : {1, 2, 8})
      EXPECT_TRUE(closure.run(n, {.threads = threads}).multisets == plain.multisets) << node << threads;
  }
}

}  // namespace
}  // namespace retort::gamma
