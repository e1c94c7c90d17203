// Cheapest plans. No heuristic is best on every task, so A* runs under each of them by turns, and most
// of the work goes to the one whose lower bound on the plan's cost rises fastest.
#pragma once

#include <memory>
#include <vector>

#include "planner/search/optimal/astar.hpp"

namespace retort::planner {

class OptimalPortfolio {
 public:
  /// Any heuristic but `automatic` runs alone.
  OptimalPortfolio(const SuccessorGenerator& successors, HeuristicKind heuristic, Context& context);
  ~OptimalPortfolio();

  /// Goes on until a search has a plan or has shown that there is none, or all have done that much work
  /// together. Says whether there is a winner.
  bool run(Work limit);

  AStar& winner() const;
  HeuristicKind winning_heuristic() const;
  SearchCounters counters() const;

 private:
  class Runner;

  double debt_of(const Runner& runner) const;
  Runner& next_runner(Work left) const;

  std::vector<std::unique_ptr<Runner>> runners_;
  Runner* winner_ = nullptr;
};

}  // namespace retort::planner
