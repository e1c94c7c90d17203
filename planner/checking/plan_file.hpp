// Reads plans as planners and people write them.
//
// A step is `(stack a b)`, `stack(a, b)` or `stack a b`. It may have a number or a time before it and a
// duration after it, as in `0.0: (stack a b) [1]`. A comment starts with `;` or `#`.
#pragma once

#include <string>
#include <vector>

#include "engine/limits/budget.hpp"
#include "engine/source/source.hpp"

namespace retort::planner {

struct WrittenStep {
  std::string name;
  std::vector<std::string> arguments;
  Span span;
};

struct WrittenPlan {
  std::vector<WrittenStep> steps;
  Span start;
};

/// At least one. A comment `plan 2 of 5`, as `retort plan --plans` writes, starts another.
std::vector<WrittenPlan> read_plans(const Source& source, const Budget& budget);

}  // namespace retort::planner
