// A problem that is loaded from text, and what the planner says about it, as text.
#pragma once

#include <string>
#include <vector>

#include "planner/plan.hpp"

namespace retort::planner::test {

class Trial {
 public:
  /// One YAML problem, or PDDL. The file is named `problem`.
  explicit Trial(const std::string& text, std::size_t threads = 1, const Limits& limits = {.seconds = 60});

  PlanResult plan(const PlanOptions& options = {.search = {.optimal = true}});
  /// Each of the cheapest plans, with spaces between its steps.
  std::vector<std::string> cheapest(std::size_t plans);
  std::string cheapest() { return cheapest(1).at(0); }
  std::string spell(const Solution& solution) const;
  std::string why_not();
  /// "valid", or `line: cause`.
  std::string verdict_on(const std::string& plan);
  std::vector<std::string> warnings();

  Context context;
  Problem problem;
};

/// Every error in the text as `line:column: cause`, one a line.
std::string refusal_of(const std::string& text);

}  // namespace retort::planner::test
