// The parts of a goal, its facts and its conditions, and the steps of a plan at which each comes to hold or
// ceases to. The page's script cannot evaluate a condition, so the plan is replayed here.
#pragma once

#include <string>
#include <vector>

#include "cli/shell/json.hpp"
#include "planner/lifted/problem.hpp"

namespace retort::cli {

class GoalProgress {
 public:
  struct Effort {
    std::size_t turns;
    std::uint64_t evaluations;  ///< Of conditions, and of a quantifier's condition for one value.
  };

  /// Of a goal with more than `most_parts`, an even sample is followed.
  GoalProgress(const planner::Problem& problem, std::size_t most_parts);

  std::vector<std::string> texts() const;
  /// For each part the `turns`, the steps after which its truth changes: 0 comes first if it holds at first.
  /// They are complete up to the step `known`, which is less than `steps` if more would pass `most`.
  Json along(const planner::Solution& plan, std::size_t steps, Effort most) const;

 private:
  const planner::Problem& problem_;
  std::vector<planner::Wanted> facts_;
  std::vector<planner::Requirement> conditions_;
};

}  // namespace retort::cli
