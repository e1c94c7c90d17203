// Quick plans. Greedy searches of two styles run side by side, on a thread each if there are two. The one
// that finishes with less work wins, so the plan is the same on any number of threads.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/limits/context.hpp"
#include "planner/quick/greedy.hpp"

namespace retort::planner {

class Portfolio {
 public:
  Portfolio(const Successors& successors, Context& context);

  /// Nothing if there is no plan.
  std::optional<Path> run();

  Work work() const;
  SearchCounters counters() const;

 private:
  void run_round(Work end);

  Context& context_;
  Relaxation relaxation_;
  Landmarks landmarks_;
  std::vector<std::unique_ptr<GreedySearch>> searches_;
};

}  // namespace retort::planner
