// The engine that the command line asks for.
#pragma once

#include <string>
#include <vector>

#include "cli/shell/invocation.hpp"
#include "engine/solve.hpp"

namespace retort::cli {

class SolvePage;

class Solver {
 public:
  /// `--engine`, `--search`, `--mutation`, `--trace` and `--brief`.
  static std::vector<Option> options();

  /// Warns of options that the engine cannot follow, and puts what does run into the stats.
  explicit Solver(Invocation& invocation);

  /// What `--trace` prints then goes to the page too.
  void trace_to(SolvePage& page) { page_ = &page; }
  const MutationStrategy& strategy() const { return *strategy_; }
  SolveResult solve(const Program& program, const Goal& goal, Context& context, const AnswerSink& sink) const;

 private:
  Invocation& invocation_;
  Engine engine_;
  Search search_;
  bool uses_reactions_;  // For reaction loops.
  const MutationStrategy* strategy_;
  SolvePage* page_ = nullptr;
};

}  // namespace retort::cli
