// The narrowing machine with its short cuts on, against itself with them off.
// `RETORT_SEED` picks the first seed and `RETORT_CASES` how many follow.

#include <algorithm>
#include <iostream>

#include <gtest/gtest.h>

#include "tests/engine/calculi/harness.hpp"
#include "tests/engine/calculi/random_program.hpp"

namespace retort::test {
namespace {

#ifdef NDEBUG
constexpr std::uint64_t slowdown = 1;
#else
constexpr std::uint64_t slowdown = 10;
#endif

constexpr Effort plain_effort{.answers = 40, .steps = 20'000, .short_cuts = MachineSwitches::all_off()};

/// All on, as users have it, and with the collector busy. Each other short cut takes its turn at being off
/// alone, and at being on alone, where no other can hide what it does.
std::vector<MachineSwitches> settings_for(std::uint64_t seed) {
  const auto turn = static_cast<MachineShortCut>(seed % MachineSwitches::count);
  const MachineSwitches all_on;
  return {all_on, all_on.without(MachineShortCut::rare_collection), all_on.without(turn),
          MachineSwitches::all_off().with(turn)};
}

/// Nothing if the plain machine does not end, or ends in an error that a short cut may spare.
std::optional<Findings> plain_findings(const Problem& problem) {
  try {
    Findings findings = problem.by_narrowing("scan", 1, plain_effort);
    return findings.is_exhausted() ? std::optional(std::move(findings)) : std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

/// A short cut may drop an answer that is an instance of one that is reported.
std::set<std::string> uncovered(const Problem& problem, std::vector<Answer> some,
                                std::span<const Answer> by) {
  std::erase_if(some, [&](const Answer& answer) {
    return std::ranges::any_of(by, [&](const Answer& other) { return answer.values == other.values; }) ||
           std::ranges::any_of(by, [&](const Answer& other) { return problem.is_instance(answer, other); });
  });
  return problem.print(some);
}

/// The answers, and the waiting branches that could be decided by binding the goal's variables.
std::vector<Answer> reported_by(const Findings& findings) {
  std::vector<Answer> reported = findings.answers;
  std::ranges::copy_if(findings.waiting, std::back_inserter(reported), [](const Answer& branch) {
    return !std::ranges::all_of(branch.values, &Term::is_ground);
  });
  return reported;
}

void compare_short_cuts(RandomProblem (*make)(std::uint64_t), std::uint64_t usual_cases) {
  const std::uint64_t first = chosen_seed();
  const std::uint64_t cases = from_environment("RETORT_CASES", usual_cases / slowdown);
  std::size_t with_answers = 0;
  for (std::uint64_t seed = first; seed < first + cases && !testing::Test::HasFailure(); ++seed) {
    const RandomProblem text = make(seed);
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text.program + "goal " + text.goal);
    const Problem problem(text.program, text.goal);
    const std::optional<Findings> plain = plain_findings(problem);
    if (!plain) continue;
    with_answers += plain->answers.empty() ? 0 : 1;
    for (const MachineSwitches setting : settings_for(seed)) {
      SCOPED_TRACE("short cuts off: " + std::to_string(setting.off_bits()));
      const Findings found = problem.by_narrowing("indexed", 1, {.short_cuts = setting});
      // Evaluating an argument early may not end, where the plain machine fails on another first.
      if (!found.is_exhausted() && setting.is_on(MachineShortCut::early_demand)) continue;
      EXPECT_TRUE(found.is_exhausted());
      EXPECT_EQ(uncovered(problem, plain->answers, reported_by(found)), std::set<std::string>()) << "lost";
      EXPECT_EQ(uncovered(problem, found.answers, plain->answers), std::set<std::string>()) << "invented";
    }
  }
  std::cout << with_answers << " of " << cases << " had answers\n";
  EXPECT_GE(with_answers, cases / 4);
}

TEST(RandomPrograms, HaveTheSameAnswersWithoutEachShortCut) {
  compare_short_cuts(random_problem, 2000);
}

TEST(RandomLazyPrograms, HaveTheSameAnswersWithoutEachShortCut) {
  compare_short_cuts(random_lazy_problem, 8000);
}

}  // namespace
}  // namespace retort::test
