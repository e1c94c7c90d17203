// The machine's steps form the tree of its search.

#include <gtest/gtest.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/program/printer.hpp"
#include "engine/narrowing/search/narrowing.hpp"
#include "tests/engine/calculi/harness.hpp"
#include "tests/engine/calculi/random_program.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::test {
namespace {

TEST(MachineTrace, LeadsFromEachAnswerBackThroughTheRulesThatGaveIt) {
  const Problem problem("bits(0) -> []\nbits(n) -> [bit | bits(n - 1)] <== n > 0\nbit -> 0\nbit -> 1",
                        "bits(7) == bs");
  for (const Search search : {Search::fair, Search::dfs, Search::bfs}) {
    std::vector<MachineStep> steps(1);
    std::size_t answers = 0;
    const auto trace = [&](const MachineStep& step) {
      ASSERT_EQ(step.number, steps.size());
      steps.push_back(step);
      if (step.answer == nullptr) return;
      ++answers;
      std::vector<Term> bits;
      std::vector<Term> lengths;
      for (std::uint64_t at = step.parent; at != 0; at = steps[at].parent) {
        if (steps[at].rule->body.is_small()) bits.insert(bits.begin(), steps[at].rule->body);
        lengths.insert(lengths.end(), steps[at].rule_values.begin(), steps[at].rule_values.end());
      }
      EXPECT_EQ(problem.program->terms.list(bits), step.answer->values[0]);
      EXPECT_EQ(step.goal_values, step.answer->values);
      EXPECT_EQ(print(*problem.program, problem.program->terms.list(lengths)), "[1, 2, 3, 4, 5, 6, 7]");
    };
    // The record of the latest step must survive collections.
    solve_by_narrowing(
        *problem.program, problem.goal,
        {default_strategy(), search, trace, MachineSwitches().without(MachineShortCut::rare_collection)},
        problem.context, [](const Answer&) { return true; });
    EXPECT_EQ(answers, 128U);
  }
}

TEST(RandomPrograms, HaveTheSameAnswersWhenTheMachineIsTraced) {
  for (std::uint64_t seed = chosen_seed(); seed < chosen_seed() + from_environment("RETORT_CASES", 100);
       ++seed) {
    const RandomProblem text = seed % 2 == 0 ? random_problem(seed) : random_lazy_problem(seed);
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text.program + "goal " + text.goal);
    const Problem problem(text.program, text.goal);
    try {
      const Findings plain = problem.by_narrowing("indexed", 1, {.answers = 40, .steps = 5000});
      if (!plain.is_exhausted()) continue;
      std::vector<Answer> answers;
      const auto trace = [](const MachineStep& step) { EXPECT_LT(step.parent, step.number); };
      solve_by_narrowing(*problem.program, problem.goal, {default_strategy(), Search::fair, trace},
                         problem.context, [&](const Answer& answer) {
                           if (answer.waiting.empty()) answers.push_back(answer);
                           return true;
                         });
      EXPECT_EQ(problem.print(answers), problem.print(plain.answers));
    } catch (const Error& error) {
      EXPECT_EQ(error.kind(), Error::Kind::runtime);
    }
  }
}

}  // namespace
}  // namespace retort::test
