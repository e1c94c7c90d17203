// Checks a plan that anyone wrote against the rules.
#pragma once

#include <optional>

#include "engine/base/limits/budget.hpp"
#include "planner/lifted/simulator.hpp"
#include "planner/validation/labels.hpp"

namespace retort::planner {

struct Verdict {
  /// The first bad step and what it lacked, or the goal that the plan misses. Nothing if the plan is valid.
  std::optional<Diagnostic> fault;
  Solution solution;  ///< Of a valid plan.
};

/// Prepares the problem once, for any number of plans. It is of no further use once it has thrown.
class Validator {
 public:
  Validator(const Problem& problem, Budget& budget);

  /// Where a step's hidden variables can be filled in several ways, the plan is valid if some choice makes it
  /// so. The cheapest way is tried first. Refuses a planner's log that lacks the steps.
  Verdict check(const WrittenPlan& plan);

 private:
  const Problem& problem_;
  Budget& budget_;
  const LabelReader labels_;
  Simulator simulator_;
};

}  // namespace retort::planner
