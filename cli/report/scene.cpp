#include "cli/report/scene.hpp"

#include <algorithm>

#include "planner/input/yaml/blocksworld.hpp"

namespace retort::cli {
namespace {

std::vector<planner::Block> tower_from(planner::Block foot, const std::vector<planner::Block>& above) {
  std::vector<planner::Block> tower;
  for (planner::Block block = foot; planner::Arrangement::is_block(block); block = above[block])
    tower.push_back(block);
  return tower;
}

}  // namespace

std::optional<Scene> Scene::of(const planner::Problem& problem, std::size_t most_blocks) {
  using planner::Arrangement;
  using planner::Block;
  const std::optional<planner::Towers> found = towers_of(problem);
  if (!found || found->blocks.empty() || found->blocks.size() > most_blocks) return std::nullopt;
  const auto& [below, above, in_hand] = found->initial;
  Scene scene{found->blocks};
  if (Arrangement::is_block(in_hand)) scene.held = in_hand;
  for (Block foot = 0; foot < std::ssize(below); ++foot)
    if (below[foot] == Arrangement::nothing) scene.towers.push_back(tower_from(foot, above));
  return scene;
}

std::optional<Scene> Scene::of_goal(const planner::Problem& problem) {
  using planner::Arrangement;
  using planner::Block;
  const std::optional<planner::Towers> found = towers_of(problem);
  if (!found || !found->conflict.empty()) return std::nullopt;
  const auto& [below, above, in_hand] = found->goal;
  Scene scene{found->blocks};
  for (Block foot = 0; foot < std::ssize(below); ++foot) {
    const bool is_anywhere = below[foot] == Arrangement::unstated && Arrangement::is_block(above[foot]);
    if (below[foot] != Arrangement::nothing && !is_anywhere) continue;
    if (is_anywhere) scene.anywhere.push_back(scene.towers.size());
    scene.towers.push_back(tower_from(foot, above));
  }
  if (Arrangement::is_block(in_hand)) scene.held = in_hand;
  return scene.towers.empty() && !scene.held ? std::nullopt : std::optional(scene);
}

void Scene::apply(const planner::Problem& problem, const planner::Step& step) {
  using planner::Block;
  using planner::BlockFact;
  const auto move_above = [&](std::optional<Term> top) -> std::vector<Block>& {
    const auto has_top = [&](const std::vector<Block>& tower) {
      return tower.empty() ? !top : top == blocks[tower.back()];
    };
    hand = std::ranges::find_if(towers, has_top) - towers.begin();
    return hand < towers.size() ? towers[hand] : towers.emplace_back();
  };
  for (const planner::Copies& given : step.gives) {
    const Term fact = given.fact;
    const auto kind = planner::block_fact(problem.vocabulary.word(fact.symbol()), fact.arguments().size());
    if (kind == BlockFact::holding) {
      std::vector<Block>& tower = move_above(fact[0]);
      held = tower.back();
      tower.pop_back();
    } else if (kind == BlockFact::on || kind == BlockFact::table) {
      move_above(kind == BlockFact::on ? std::optional(fact[1]) : std::nullopt).push_back(*held);
      held.reset();
    }
  }
}

}  // namespace retort::cli
