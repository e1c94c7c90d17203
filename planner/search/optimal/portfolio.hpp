// An interleaved portfolio for cheapest plans. No heuristic is best on every task, so A* runs under each of
// them by turns, and the first to finish wins. Every component is optimal on its own, so the schedule affects
// the time and which plan is shown, but not its cost.
//
// The schedule is stride scheduling (Waldspurger and Weihl, 1995): the next turn goes to the component with
// the least *virtual time*. That is its work so far, multiplied by its stride, which says how far it lags. A
// component lags if a rival has proved a higher lower bound on the plan's cost, and the more so the less work
// the rival needed for it.
#pragma once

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
  class Component;

  double virtual_time(const Component& component) const;
  Component& next_component(Work left) const;

  std::vector<std::unique_ptr<Component>> components_;
  Component* winner_ = nullptr;
};

}  // namespace retort::planner
