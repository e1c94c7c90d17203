// An action schema prepared for grounding. Each different fact that it mentions has a numbered slot, so an
// instance is no more than a fact for each slot.
#pragma once

#include <vector>

#include "planner/base/short_cuts.hpp"
#include "planner/grounding/task.hpp"
#include "planner/lifted/problem.hpp"

namespace retort::planner {

/// A condition that gives a variable its value.
struct Equation {
  std::size_t variable;
  Term value;
};

struct ActionTemplate {
  ActionTemplate(const Problem& problem, const Action& reaction, PlannerSwitches switches);

  const Action* action;
  /// First the patterns with variables, then the ground patterns, then the facts that are no patterns.
  std::vector<Term> slots;
  std::size_t open_patterns = 0;
  std::size_t patterns = 0;
  /// By variable: the open patterns that it stands in.
  std::vector<std::vector<std::size_t>> slots_with;

  /// With slots in place of facts, and only those that can change. `needs` leaves out `present`.
  GroundAction effects;
  std::vector<FactId> present;
  /// The same for facts that never change, and so are tested once: they are in every situation as they are in
  /// the first.
  std::vector<Amount> fixed_needs;
  std::vector<FactId> fixed_forbids;

  /// Conditions `a != b` on data. They cannot fail, and later patterns do not change their values, so a join
  /// tests them as early as it can.
  std::vector<Term> inequalities;
  std::vector<Term> other_conditions;
  /// Those of `other_conditions` that cannot fail. They hold for no other value, so a join looks up only
  /// that.
  std::vector<Equation> equations;
};

}  // namespace retort::planner
