// The one interface of the heuristic searches. A search does a little work in each step, so that a portfolio
// can run several by turns. It may be stepped on after a plan, and then reports each cheaper one that it
// finds. Given a weight or a cost bound, the last is a cheapest one.
//
// A search that is exhausted has reported a plan if there is one below the cost bound.
#pragma once

#include <functional>

#include "planner/encoding/encoding.hpp"
#include "planner/search/state_space/counters.hpp"

namespace retort::planner {

struct SearchParameters {
  /// States are taken in the order of g + weight * h. Without one, A* has the weight 1 and greedy search
  /// ignores g.
  std::optional<Cost> weight;
  Cost cost_bound = infinite_cost;  ///< Only cheaper plans are wanted.
  std::function<void(const Path& plan, Cost cost)> on_plan;
};

class SearchAlgorithm {
 public:
  virtual ~SearchAlgorithm() = default;

  virtual void step() = 0;
  virtual bool is_exhausted() const = 0;
  virtual Work work() const = 0;
  virtual SearchCounters counters() const = 0;

  /// The cheapest so far.
  const std::optional<Path>& plan() const { return plan_; }
  bool is_finished() const { return plan_ || is_exhausted(); }

 protected:
  SearchAlgorithm(const Encoding& encoding, SearchParameters parameters)
      : encoding_(encoding), parameters_(std::move(parameters)) {
    assert(weight_ >= 1);
  }

  Cost f_of(Cost g, Cost h) const { return g + weight_ * std::min(h, largest_h_); }
  /// The cost of a path with one more step. It stops short of infinity, which stands for no path.
  static Cost g_after(Cost g, Cost step) { return std::min(g + step, infinite_cost - 1); }
  bool is_better_goal(const Word* state, Cost g) const {
    return g < cost_to_beat_ && encoding_.is_goal(state);
  }
  /// Keeps and reports the plan, if it is the cheapest so far.
  void offer(Path plan) {
    const Cost cost = std::min(encoding_.cost_of(plan), infinite_cost - 1);
    if (cost >= cost_to_beat_) return;
    cost_to_beat_ = cost;
    plan_ = std::move(plan);
    if (parameters_.on_plan) parameters_.on_plan(*plan_, cost);
  }

  const Encoding& encoding_;
  const SearchParameters parameters_;

 private:
  const Cost weight_ = parameters_.weight.value_or(1);
  const Cost largest_h_ = infinite_cost / weight_;
  Cost cost_to_beat_ = parameters_.cost_bound;
  std::optional<Path> plan_;
};

}  // namespace retort::planner
