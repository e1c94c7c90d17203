// A blocksworld as it is drawn. A tower keeps its place on the table from step to step.
#pragma once

#include <optional>
#include <vector>

#include "planner/blocksworld/towers.hpp"

namespace retort::cli {

struct Scene {
  /// The initial situation. Nothing unless the domain is the built-in one, with few enough blocks.
  static std::optional<Scene> of(const planner::Problem& problem, std::size_t most_blocks);
  /// The blocks that the goal gives a place. Nothing if there are none, or if no towers could satisfy it.
  static std::optional<Scene> of_goal(const planner::Problem& problem);

  void apply(const planner::Problem& problem, const planner::Step& step);

  std::vector<Term> blocks;
  std::vector<std::vector<planner::Block>> towers;  ///< Bottom block first. An empty one is a free place.
  std::optional<planner::Block> held;
  std::size_t hand = 0;               ///< The tower that it is above.
  std::vector<std::size_t> anywhere;  ///< In a goal: the towers that need not stand on the table.
};

}  // namespace retort::cli
