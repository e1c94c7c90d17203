#include "planner/blocksworld/towers.hpp"

#include <algorithm>
#include <deque>

#include <absl/container/flat_hash_map.h>

#include "planner/input/yaml/blocksworld.hpp"

namespace retort::planner {
namespace {

class Arranger {
 public:
  Arranger(const Problem& problem, const absl::flat_hash_map<Term, Block>& numbers)
      : problem_(problem),
        numbers_(numbers),
        arrangement_{std::vector(numbers.size(), Arrangement::unstated),
                     std::vector(numbers.size(), Arrangement::unstated)} {}

  void add(const Wanted& part) {
    const Term fact = part.fact;
    const Block x = fact.arguments().empty() ? Arrangement::unstated : numbers_.at(fact[0]);
    switch (block_fact(problem_.vocabulary.word(fact.symbol()), fact.arguments().size()).value()) {
      case BlockFact::on:
        state(arrangement_.below[x], numbers_.at(fact[1]), part);
        state(arrangement_.above[numbers_.at(fact[1])], x, part);
        break;
      case BlockFact::table: state(arrangement_.below[x], Arrangement::nothing, part); break;
      case BlockFact::clear: state(arrangement_.above[x], Arrangement::nothing, part); break;
      case BlockFact::holding:
        state(arrangement_.below[x], Arrangement::hand, part);
        state(arrangement_.above[x], Arrangement::hand, part);
        state(arrangement_.held, x, part);
        break;
      case BlockFact::empty: state(arrangement_.held, Arrangement::nothing, part); break;
    }
  }

  const Arrangement& arrangement() const { return arrangement_; }
  std::vector<Wanted> conflict() const { return conflict_.empty() ? cycle() : conflict_; }

 private:
  void state(Block& place, Block value, const Wanted& part) {
    if (conflict_.empty() && part.count > 1) conflict_ = {part};
    if (conflict_.empty() && place != Arrangement::unstated) conflict_ = {sources().at(&place), part};
    statements_.emplace_back(&place, part);
    place = value;
  }

  /// The fact that stated each place.
  absl::flat_hash_map<const Block*, Wanted> sources() const {
    return {statements_.begin(), statements_.end()};
  }

  /// No block has two above it, so the blocks that no climb from a tower's foot meets are on cycles.
  std::vector<Wanted> cycle() const {
    const auto& [below, above, held] = arrangement_;
    std::vector<bool> is_met(below.size());
    for (Block foot = 0; foot < std::ssize(below); ++foot) {
      if (Arrangement::is_block(below[foot])) continue;
      for (Block block = foot; Arrangement::is_block(block); block = above[block]) is_met[block] = true;
    }
    std::vector<Wanted> parts;
    auto block = static_cast<Block>(std::find(is_met.begin(), is_met.end(), false) - is_met.begin());
    if (block == std::ssize(below)) return parts;
    for (const auto stated_by = sources(); !is_met[block]; block = below[block]) {
      is_met[block] = true;
      parts.push_back(stated_by.at(&below[block]));
    }
    return parts;
  }

  const Problem& problem_;
  const absl::flat_hash_map<Term, Block>& numbers_;
  Arrangement arrangement_;
  std::deque<std::pair<const Block*, Wanted>> statements_;
  std::vector<Wanted> conflict_;
};

}  // namespace

bool Arrangement::is_complete() const {
  return held != unstated && std::ranges::count(below, unstated) == 0 &&
         std::ranges::count(above, unstated) == 0;
}

std::optional<Towers> towers_of(const Problem& problem) {
  if (!problem.is_blocksworld) return std::nullopt;
  Towers towers;
  absl::flat_hash_map<Term, Block> numbers;
  for (const Copies copies : problem.initial) {
    for (const Term block : copies.fact.arguments()) {
      if (numbers.try_emplace(block, numbers.size()).second) towers.blocks.push_back(block);
    }
  }
  Arranger initial(problem, numbers);
  for (const auto [fact, count] : problem.initial) initial.add({fact, count, {}});
  if (!initial.arrangement().is_complete()) return std::nullopt;
  Arranger goal(problem, numbers);
  for (const Wanted& part : problem.goal.parts) goal.add(part);
  towers.initial = initial.arrangement();
  towers.goal = goal.arrangement();
  towers.conflict = goal.conflict();
  return towers;
}

}  // namespace retort::planner
