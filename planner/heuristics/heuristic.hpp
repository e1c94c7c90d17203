// An admissible heuristic, as A* uses it. Each worker has a copy of its own, for the scratch space.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "planner/encoding/encoding.hpp"

namespace retort::planner {

class alignas(64) Heuristic {
 public:
  virtual ~Heuristic() = default;
  virtual std::unique_ptr<Heuristic> copy() const = 0;

  /// Never more than the cost of a plan from the state. `infinite_cost` if there is known to be none.
  virtual Cost estimate(const Word* state) = 0;

  /// Says that the successors of this state come next, so that they can share work.
  virtual void enter(const Word* /*parent*/) {}
  /// May stop at any bound above `enough`.
  virtual Cost estimate_successor(OperatorId /*op*/, const Word* state, Cost /*enough*/) {
    return estimate(state);
  }

  /// The work done since this was last asked.
  virtual Work take_work() { return std::exchange(work_, 0); }

 protected:
  void spend(Work work) { work_ += work; }

 private:
  Work work_ = 0;
};

/// Knows only that a state which is no goal needs another step, which costs at least as much as the cheapest.
std::unique_ptr<Heuristic> make_blind(const Encoding& encoding);

/// The higher of two estimates. The second is not asked where the first is enough.
std::unique_ptr<Heuristic> make_maximum(std::unique_ptr<Heuristic> first, std::unique_ptr<Heuristic> second);

}  // namespace retort::planner
