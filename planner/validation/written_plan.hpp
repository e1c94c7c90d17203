// A plan as a file states it, before its words are looked up.
#pragma once

#include <string>
#include <vector>

#include "engine/base/source/source.hpp"

namespace retort::planner {

struct WrittenStep {
  std::string name;
  std::vector<std::string> arguments;
  Span span;
  std::string time;             ///< A decimal number, a clock time, or empty.
  bool joins_previous = false;  ///< It has the time of the step before it.
};

struct WrittenPlan {
  std::vector<WrittenStep> steps;  ///< In the order in which they happen.
  Span start;
  bool is_from_log = false;  ///< It stood among a planner's other output.
};

}  // namespace retort::planner
