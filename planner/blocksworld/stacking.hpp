// The built-in domain's own strategy, which takes time in proportion to the number of blocks. It follows the
// algorithm GN1 (Gupta and Nau, 1992; Slaney and Thiébaux, 2001).
//
// A block is *settled* if it and all below it may stay where they are. Any other must move at least once. The
// strategy settles a block whenever it can, and otherwise parks one on the table. No block moves more than
// twice, so a plan has at most twice the fewest moves.
#pragma once

#include <vector>

#include "engine/base/limits/budget.hpp"
#include "planner/blocksworld/towers.hpp"

namespace retort::planner {

struct Stacking {
  /// Each number gives another plan.
  std::vector<Firing> with_detours(std::size_t detours) const;

  std::vector<Firing> plan;
  /// May follow the plan, and changes nothing: a block is moved and put back.
  std::vector<Firing> detour;
  /// No plan is shorter. Every plan moves each block that is not settled, and moves twice each that stands
  /// above a block that it must end above. This plan makes no other move, and the hand has no half move to
  /// save.
  bool is_shortest = false;
};

/// The goal has no conflict.
Stacking stack_blocks(const Problem& problem, const Towers& towers, const Budget& budget);

}  // namespace retort::planner
