// Lookahead plans, as in YAHSP (Vidal, 2004): takes a relaxed plan's steps in the real state for as long as
// some apply. Each step is tested before it is taken, so the result is a real path.
//
// A relaxed plan may drive off before it has loaded. A step's *harm* is how many preconditions of the
// remaining steps it would make false, and taking the least harmful first puts that right.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "planner/heuristics/relaxed_plan.hpp"

namespace retort::planner {

class Lookahead {
 public:
  /// Each call works on the steps that the plan has at that time.
  Lookahead(const Relaxation& relaxation, const RelaxedPlan& plan, const Budget& budget);

  /// Orders some of the plan's steps, the least harmful first.
  void sort_by_harm(std::span<OperatorId> steps, const Word* state);
  /// Returns the steps that were taken.
  const Path& follow(const Word* state);

  Work take_work() { return std::exchange(work_, 0); }

 private:
  void count_demand(std::span<const OperatorId> steps, int change);
  std::uint32_t harm(OperatorId step, const Word* state) const;
  void take(OperatorId step, OperatorId op);
  bool take_harmless_steps();
  bool take_least_harmful_step();
  bool take_stand_in();
  std::optional<OperatorId> stand_in_for(OperatorId step);

  const Relaxation& relaxation_;
  const Encoding& encoding_;
  const RelaxedPlan& plan_;
  const Budget& budget_;
  std::vector<std::uint32_t> demand_;  // By proposition: how many waiting steps need it, and the goal.
  std::vector<std::pair<std::uint32_t, OperatorId>> ranked_;
  std::vector<Word> state_;
  Path waiting_;
  Path taken_;
  Work work_ = 0;
};

}  // namespace retort::planner
