// Makes the ground task from a problem's reactions, and leads from its actions back to the rules.
#pragma once

#include <span>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "planner/grounding/dynamics_builder.hpp"
#include "planner/grounding/reachability.hpp"

namespace retort::planner {

class Grounding {
 public:
  /// The task's facts are those that can change and be reached, and those that the goal is about. Throws
  /// `NeedsValue` or `BeyondGround` at what the task cannot hold.
  Grounding(const Problem& problem, Reached reached, PlannerSwitches switches, const Budget& budget);

  Grounding(const Grounding&) = delete;

  const Task& task() const { return task_; }
  /// Gives the task another goal, made of parts of the problem's.
  void aim_at(const Objective& goal);
  std::vector<Firing> firings_of(const Plan& plan) const;

  /// The number of the action that a ground one is an instance of.
  std::size_t action_of(ActionId step) const { return reached_.instances[step].action; }

 private:
  Term fact_in_task(Term fact) const;
  FactId add_fact(Term fact);
  Firing firing_of(ActionId step) const;
  void add_actions(std::span<const FactId> ids, const Budget& budget);

  const Reached reached_;
  Task task_;
  absl::flat_hash_map<Term, FactId> ids_;
  std::unique_ptr<DynamicsBuilder> builder_;  // If the actions have formulas.
  absl::flat_hash_map<Term, std::uint32_t> objects_;
  std::vector<std::size_t> first_slots_;  // By `ActionId`, which is also the number of its instance.
};

}  // namespace retort::planner
