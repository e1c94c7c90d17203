// Plan neighbourhood graph search (Nakhost and Müller, 2010): the states within a few steps of a plan are
// expanded, and the cheapest paths among them are found. The graph holds the plan, so its best path is no
// dearer.
#pragma once

#include <vector>

#include "planner/search/state_space/counters.hpp"
#include "planner/search/state_space/frontier.hpp"

namespace retort::planner {

/// The work of expanding the plan's own states, which `Neighbourhood::cheapest` must do. Counting stops once
/// it has passed the allowance.
Work work_along(const SuccessorGenerator& successors, const Path& plan, Work allowance, const Budget& budget);

class Neighbourhood {
 public:
  /// Begins with the plan's own states.
  Neighbourhood(const SuccessorGenerator& successors, const Path& plan, Context& context);

  /// Expands more states, the nearest first, until it has done that much work in all.
  void grow(Work limit);
  /// Whether it has become the whole state space.
  bool is_complete() const { return next_ == queue_.size(); }
  /// Up to so many plans within it, cheapest first.
  std::vector<Path> cheapest(std::size_t count) const;

  Work work() const { return frontier_.work(); }
  SearchCounters counters() const {
    return {table_.size(), frontier_.expanded(), frontier_.generated(), 0, frontier_.duplicates(on_plan_)};
  }

 private:
  struct alignas(64) Found : std::vector<StateId> {};

  void enqueue(StateId id);

  const SuccessorGenerator& successors_;
  Context& context_;
  StateTable table_;  // A state's note is its place in the queue.
  Frontier frontier_;
  std::vector<StateId> queue_;
  std::size_t next_ = 0;
  std::size_t on_plan_ = 0;
};

}  // namespace retort::planner
