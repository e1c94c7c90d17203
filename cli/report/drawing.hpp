// A small blocksworld in the terminal, before and after its plan.
#pragma once

#include <span>
#include <string>

#include "cli/shell/invocation.hpp"
#include "planner/lifted/problem.hpp"

namespace retort::cli {

struct Drawings {
  std::string before;
  std::string after;
};

/// Both are empty unless the one plan goes to a terminal as text, and the towers fit there.
Drawings draw_blocks(const Invocation& invocation, const planner::Problem& problem,
                     std::span<const planner::Solution> plans);

}  // namespace retort::cli
