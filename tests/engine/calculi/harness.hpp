// A program and a goal, ready to be handed to any engine and to the prover.
#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "engine/calculi/calculi.hpp"
#include "engine/calculi/goal.hpp"
#include "engine/narrowing/bytecode/short_cuts.hpp"
#include "engine/proofs/trees/proof.hpp"
#include "tests/support/seed.hpp"

namespace retort::test {

struct Findings {
  std::vector<Answer> answers;
  std::vector<Answer> waiting;
  SolveResult result;

  bool is_exhausted() const { return result.status == SolveResult::Status::exhausted; }
};

struct Effort {
  std::size_t answers = 100;
  std::uint64_t steps = 200'000;
  bool checks_steps = true;  ///< In the calculi: for admissibility and types.
  MachineSwitches short_cuts;
  // The rest is for the calculi too.
  std::string_view strategy = "indexed";
  CalculusSwitches derived_steps;
  bool traces_briefly = false;
};

struct TracedGoal : DerivedGoal {
  calculi::AdmissibleGoal copy;
};
using Trace = std::vector<TracedGoal>;

class Problem {
 public:
  Problem(const std::string& program_text, const std::string& goal_text);

  Findings by_calculus(Calculus calculus, const Effort& effort = {}, Trace* trace = nullptr) const;
  Findings by_narrowing(const std::string& strategy = "indexed", std::size_t threads = 1,
                        const Effort& effort = {}) const;

  /// Whether some substitution turns `general` into `special`, modulo the axioms.
  bool is_instance(const Answer& special, const Answer& general) const;

  /// Each as `x = A; y = _1`.
  std::set<std::string> print(const std::vector<Answer>& answers) const;

  /// Throws `Stopped` if the steps run out.
  std::optional<proofs::Proof> prove(std::span<const Term> values, std::uint64_t steps = 2'000'000) const;
  /// Why the proof, or its translation into BRC, fails the checker.
  std::optional<std::string> flaw(const proofs::Proof& proof, std::span<const Term> values) const;

  /// An expression over the program, in which a variable whose name starts with `u` stands for `⊥`.
  Term partial(const std::string& text) const;

  mutable Context context;
  std::unique_ptr<Program> program;
  Goal goal;
};

/// The text of a file in configs/acrwl.
std::string example(const std::string& name);

}  // namespace retort::test
