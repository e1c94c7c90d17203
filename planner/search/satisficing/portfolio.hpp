// A parallel portfolio for quick plans. Two greedy searches run side by side, on a thread each if there are
// two. Both follow FF and the landmark count. The *exploring* one counts steps, and keeps trying novel
// states. The *lookahead* one weighs costs, trusts its preferred operators and jumps ahead. They advance by
// equal amounts of work, so the plan is the same on any number of threads.
#pragma once

#include <optional>

#include "engine/base/context.hpp"
#include "planner/heuristics/ff.hpp"
#include "planner/heuristics/landmarks.hpp"
#include "planner/search/satisficing/greedy.hpp"

namespace retort::planner {

class SatisficingPortfolio {
 public:
  SatisficingPortfolio(const SuccessorGenerator& successors, Context& context);

  /// The plan of the search that finishes first, or nothing if the task has none.
  std::optional<Path> first_plan();
  /// The lookahead's plans tend to cost more. If it was first, this gives the other search a little longer,
  /// unless at its pace it would not get far along a plan of that length.
  std::optional<Path> second_plan(std::size_t length);

  Work work() const { return exploring_.work() + lookahead_.work(); }
  SearchCounters counters() const { return exploring_.counters() += lookahead_.counters(); }

 private:
  GreedyOptions guided_by(Weighing weighing, GreedyOptions options) const;
  void advance(GreedySearch& search, std::uint64_t most_steps);

  Context& context_;
  Relaxation relaxation_;
  Landmarks landmarks_;
  GreedySearch exploring_;
  GreedySearch lookahead_;
  Work allowed_ = 0;  // To each search, so far.
};

}  // namespace retort::planner
