// Quick plans. A careful and a bold greedy search run side by side, on a thread each if there are two.
// They advance by equal amounts of work, so the plan is the same on any number of threads.
#pragma once

#include <optional>

#include "engine/base/context.hpp"
#include "planner/search/satisficing/greedy.hpp"

namespace retort::planner {

class SatisficingPortfolio {
 public:
  SatisficingPortfolio(const SuccessorGenerator& successors, Context& context);

  /// The plan of the search that finishes first, or nothing if the task has none.
  std::optional<Path> first_plan();
  /// The bold search's plans tend to cost more. If it was first, this gives the careful one a little longer,
  /// unless at its pace it would not get far along a plan of that length.
  std::optional<Path> second_plan(std::size_t length);

  Work work() const { return careful_.work() + bold_.work(); }
  SearchCounters counters() const { return careful_.counters() += bold_.counters(); }

 private:
  void advance(GreedySearch& search, std::uint64_t most_steps);

  Context& context_;
  Relaxation relaxation_;
  Landmarks landmarks_;
  GreedySearch careful_;
  GreedySearch bold_;
  Work allowed_ = 0;  // To each search, so far.
};

}  // namespace retort::planner
