// The engines against one another, against the proof checker, and against enumeration.
// `RETORT_SEED` picks the first seed and `RETORT_CASES` how many follow. `RETORT_STEPS` gives the calculi
// more steps, and shows the problems on which they still lack an answer.

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <map>

#include <gtest/gtest.h>

#include "engine/language/program/canonical.hpp"
#include "tests/engine/calculi/harness.hpp"
#include "tests/engine/calculi/random_program.hpp"

namespace retort::test {
namespace {

/// Every way to give the goal's variables small values.
std::vector<Answer> candidates(const Problem& problem, const RandomProblem& text) {
  std::vector<Answer> all(1);
  for (const std::string& name : problem.goal.variables) {
    std::vector<Answer> longer;
    for (const std::string& spelling : text.universes[std::stoul(name.substr(1))]) {
      const Term value = canonical(*problem.program, problem.partial(spelling));
      for (const Answer& shorter : all) longer.emplace_back(shorter).values.push_back(value);
    }
    all = std::move(longer);
  }
  return all;
}

struct Tally {
  std::size_t compared = 0;  // Problems that narrowing and enumeration both finished.
  std::size_t with_answers = 0;
  std::size_t proofs = 0;
  // By setting of a calculus: in how many it found every answer.
  std::map<std::string, std::size_t> complete;
};

class Trial {
 public:
  Trial(const RandomProblem& text, Tally& tally)
      : text_(text), problem_(text.program, text.goal), tally_(tally) {}

  void run() {
    Findings reference;
    try {
      reference = problem_.by_narrowing("indexed", 1, {.answers = 40, .steps = 20'000});
    } catch (const Error&) {
      return expect_error_from_calculi();
    }
    // Endless answers grow, and soon take the prover more steps than a test has.
    if (!reference.is_exhausted() && reference.answers.size() > 4) reference.answers.resize(4);
    expect_proofs(reference, "narrowing");
    if (!reference.is_exhausted() || !reference.waiting.empty()) return;
    expect_same_from_other_settings(reference);
    if (!enumerate()) return;
    ++tally_.compared;
    tally_.with_answers += solutions_.empty() ? 0 : 1;
    EXPECT_EQ(missed_by(reference), std::set<std::string>()) << "narrowing";
    compare_calculus(Calculus::lncec, "LNCEC", reference);
    compare_calculus(Calculus::binding, "Appendix A", reference);
  }

 private:
  void compare_calculus(Calculus calculus, const std::string& name, const Findings& reference) {
    const auto compare = [&](const std::string& setting, const Effort& effort) {
      SCOPED_TRACE("short cuts off: " + std::to_string(effort.derived_steps.off_bits()));
      tally_.complete[name + setting] += is_complete(calculus, name + setting, effort, reference) ? 1 : 0;
    };
    for (const std::string strategy : {"swap", "scan", "distinct", "indexed"})
      compare(" by " + strategy, {.strategy = strategy});
    compare(" without short cuts", {.derived_steps = CalculusSwitches::all_off()});
    const auto one = static_cast<CalculusShortCut>(tally_.compared % CalculusSwitches::count);
    compare(" without one short cut", {.derived_steps = CalculusSwitches().without(one)});
  }

  /// A calculus skips a branch that could only repeat an answer, and with it that branch's error.
  void expect_error_from_calculi() const {
    for (const Calculus calculus : {Calculus::lncec, Calculus::binding}) {
      try {
        const Findings findings = problem_.by_calculus(calculus, {.steps = 30'000, .checks_steps = false});
        EXPECT_TRUE(!findings.is_exhausted() || !findings.answers.empty()) << "only narrowing has an error";
      } catch (const Error&) {
        continue;
      }
    }
  }

  void expect_proofs(const Findings& findings, const std::string& engine) {
    for (const Answer& answer : findings.answers) {
      const std::string shown = *problem_.print({answer}).begin();
      if (!proved_.insert(shown).second) continue;
      try {
        const auto proof = problem_.prove(answer.values);
        ASSERT_TRUE(proof) << engine << " gives " << shown << ", which has no proof";
        EXPECT_EQ(problem_.flaw(*proof, answer.values), std::nullopt) << shown;
        ++tally_.proofs;
      } catch (const Stopped&) {
        FAIL() << engine << " gives " << shown << ", for which no proof was found";
      }
    }
  }

  void expect_same_from_other_settings(const Findings& reference) {
    const auto expect_same = [&](const std::string& strategy, std::size_t threads) {
      const Findings other = problem_.by_narrowing(strategy, threads);
      EXPECT_TRUE(other.is_exhausted()) << strategy << " on " << threads;
      EXPECT_EQ(problem_.print(other.answers), problem_.print(reference.answers))
          << strategy << " on " << threads;
    };
    for (const char* strategy : {"swap", "scan", "distinct"}) expect_same(strategy, 1);
    expect_same("indexed", 8);
  }

  /// The prover decides each candidate. False if it cannot.
  bool enumerate() {
    try {
      for (const Answer& candidate : candidates(problem_, text_))
        if (problem_.prove(candidate.values, 20'000)) solutions_.push_back(candidate);
    } catch (const Stopped&) {
      return false;
    }
    return true;
  }

  std::set<std::string> missed_by(const Findings& findings) const {
    std::vector<Answer> missed = solutions_;
    for (const Answer& answer : findings.answers)
      std::erase_if(missed, [&](const Answer& solution) { return problem_.is_instance(solution, answer); });
    return problem_.print(missed);
  }

  /// A calculus that mutates by the axioms seldom ends, so it gets more steps for as long as it lacks an
  /// answer.
  bool is_complete(Calculus calculus, const std::string& name, Effort effort, const Findings& reference) {
    const bool all_ground = std::ranges::all_of(reference.answers, [](const Answer& answer) {
      return std::ranges::all_of(answer.values, &Term::is_ground);
    });
    effort.answers = 60;
    for (effort.steps = 300; effort.steps <= from_environment("RETORT_STEPS", 30'000); effort.steps *= 10) {
      effort.checks_steps = effort.steps == 300 && effort.strategy == "indexed";
      const Findings findings = problem_.by_calculus(calculus, effort);
      expect_proofs(findings, name);
      const std::set<std::string> found = problem_.print(findings.answers);
      const std::set<std::string> expected = problem_.print(reference.answers);
      EXPECT_TRUE(!all_ground || std::ranges::includes(expected, found))
          << name << " finds more than narrowing";
      if (missed_by(findings).empty() && (!all_ground || found == expected)) return true;
      if (findings.is_exhausted() && findings.waiting.empty())
        ADD_FAILURE() << name << " ends without an answer";
      if (findings.result.status != SolveResult::Status::limit) break;
    }
    if (std::getenv("RETORT_STEPS") != nullptr)
      std::cout << name << " is short on\n" << text_.program << "goal " << text_.goal << '\n';
    return false;
  }

  const RandomProblem& text_;
  const Problem problem_;
  Tally& tally_;
  std::set<std::string> proved_;
  std::vector<Answer> solutions_;
};

void compare_engines(RandomProblem (*make)(std::uint64_t)) {
  const std::uint64_t first = chosen_seed();
  const std::uint64_t cases = from_environment("RETORT_CASES", 150);
  Tally tally;
  for (std::uint64_t seed = first; seed < first + cases; ++seed) {
    const RandomProblem text = make(seed);
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text.program + "goal " + text.goal);
    EXPECT_NO_THROW(Trial(text, tally).run());
  }
  std::cout << tally.compared << " compared, " << tally.with_answers << " with answers, " << tally.proofs
            << " proofs\n";
  EXPECT_GE(tally.compared, cases * 3 / 4);
  EXPECT_GE(tally.with_answers, cases / 4);
  for (const auto& [setting, complete] : tally.complete) {
    std::cout << "all answers found in " << complete << ": " << setting << '\n';
    EXPECT_GE(complete, tally.compared * 9 / 10) << setting;
  }
}

TEST(RandomPrograms, HaveTheSameProvedAnswersInEveryEngine) {
  compare_engines(random_problem);
}

TEST(RandomLazyPrograms, HaveTheSameProvedAnswersInEveryEngine) {
  compare_engines(random_lazy_problem);
}

}  // namespace
}  // namespace retort::test
