// The built-in domain's own strategy, which takes time in proportion to the number of blocks.
//
// A block is *settled* if it and all below it may stay where they are. Any other must move at least once. The
// strategy settles a block whenever it can, and otherwise parks one on the table. No block moves more than
// twice, so a plan has at most twice the fewest moves.
#pragma once

#include <vector>

#include "engine/limits/budget.hpp"
#include "planner/blocksworld/towers.hpp"

namespace retort::planner {

struct Stacking {
  std::vector<std::vector<Firing>> plans;
  /// No plan is shorter than the first: only blocks that had to be parked were.
  bool is_first_shortest = false;
};

/// The goal has no conflict. Each plan after the first lifts a block and puts it back once more.
Stacking stack_blocks(const Problem& problem, const Towers& towers, std::size_t plans, const Budget& budget);

}  // namespace retort::planner
