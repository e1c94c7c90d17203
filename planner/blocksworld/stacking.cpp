#include "planner/blocksworld/stacking.hpp"

#include <algorithm>
#include <utility>

namespace retort::planner {
namespace {

constexpr Block the_table = Arrangement::nothing;

class Stacker {
 public:
  Stacker(const Problem& problem, const Towers& towers)
      : problem_(problem),
        towers_(towers),
        goal_(towers.goal),
        now_(towers.initial),
        is_settled_(towers.blocks.size()),
        must_be_parked_(towers.blocks.size()) {}

  Stacking run(const Budget& budget) && {
    find_settled_blocks();
    find_blocks_in_their_own_way();
    if (Arrangement::is_block(now_.held)) put_down(now_.held);
    for (Block block = 0; block < count(); ++block) consider(block);
    while (move_one_block()) budget.check();
    leave_the_hand_as_wanted();
    const bool is_shortest = firings_.empty() || (!parked_by_choice_ && !hand_can_save_steps());
    Stacking result{.plan = std::exchange(firings_, {}), .is_shortest = is_shortest};
    if (count() > 0) add_detour();
    result.detour = std::move(firings_);
    return result;
  }

 private:
  Block count() const { return static_cast<Block>(towers_.blocks.size()); }
  Block target(Block block) const {
    return Arrangement::is_block(goal_.below[block]) ? goal_.below[block] : the_table;
  }
  bool is_clear(Block block) const { return now_.above[block] == Arrangement::nothing; }
  bool is_ready_for(Block block) const {
    return target(block) == the_table || (is_settled_[target(block)] && is_clear(target(block)));
  }

  bool may_stay(Block block) const {
    const Block support = now_.below[block];
    if (Arrangement::is_block(goal_.below[block]) || goal_.below[block] == the_table) {
      return goal_.below[block] == support;
    }
    return support == the_table || goal_.above[support] == Arrangement::unstated;
  }

  void find_settled_blocks() {
    for (Block foot = 0; foot < count(); ++foot) {
      if (now_.below[foot] != the_table) continue;
      for (Block block = foot; Arrangement::is_block(block) && may_stay(block); block = now_.above[block]) {
        is_settled_[block] = true;
      }
    }
  }

  /// A block that must move, and is above one that it must also end above, cannot move straight to its place.
  void find_blocks_in_their_own_way() {
    std::vector<Block> goal_tower(count());
    std::vector<Block> goal_height(count());
    for_each_by_tower(goal_, [&](Block foot, Block block) {
      goal_tower[block] = foot;
      goal_height[block] = block == foot ? 0 : goal_height[goal_.below[block]] + 1;
    });
    struct Lowest {
      Block tower = Arrangement::unstated;
      Block height = 0;
    };
    std::vector<Lowest> lowest(count());  // For each goal tower, its lowest block met so far in this tower.
    for_each_by_tower(now_, [&](Block foot, Block block) {
      Lowest& met = lowest[goal_tower[block]];
      must_be_parked_[block] = met.tower == foot && met.height < goal_height[block];
      if (!must_be_parked_[block]) met = {foot, goal_height[block]};
    });
  }

  template <typename Visitor>
  void for_each_by_tower(const Arrangement& arrangement, Visitor visitor) const {
    for (Block foot = 0; foot < count(); ++foot) {
      if (Arrangement::is_block(arrangement.below[foot])) continue;
      for (Block block = foot; Arrangement::is_block(block); block = arrangement.above[block])
        visitor(foot, block);
    }
  }

  /// Called whenever the block, or the one that it must end on, may have become free.
  void consider(Block block) {
    if (!Arrangement::is_block(block) || is_settled_[block] || !is_clear(block)) return;
    (is_ready_for(block) || must_be_parked_[block] ? due_ : stuck_).push_back(block);
  }

  bool move_one_block() {
    std::vector<Block>& waiting = due_.empty() ? stuck_ : due_;
    if (waiting.empty()) return false;
    const Block block = waiting.back();
    waiting.pop_back();
    const Block support = now_.below[block];
    if (is_settled_[block] || (support == the_table && !is_ready_for(block))) return true;
    lift(block);
    put_down(block);
    parked_by_choice_ |= !is_settled_[block] && !must_be_parked_[block];
    if (support != the_table) consider(is_settled_[support] ? goal_.above[support] : support);
    if (is_settled_[block]) consider(goal_.above[block]);
    return true;
  }

  void put_down(Block block) {
    is_settled_[block] = is_ready_for(block);
    place(block, is_settled_[block] ? target(block) : the_table);
  }

  /// The last block that was put down stays in the hand if the goal asks for that, or does not mind.
  void leave_the_hand_as_wanted() {
    const Block last = last_placed_;
    const bool may_keep_last = Arrangement::is_block(last) && goal_.held == Arrangement::unstated &&
                               goal_.below[last] == Arrangement::unstated &&
                               goal_.above[last] == Arrangement::unstated;
    if (may_keep_last || (Arrangement::is_block(last) && goal_.held == last)) {
      lift(last);
      firings_.resize(firings_.size() - 2);
    } else if (Arrangement::is_block(goal_.held)) {
      lift(goal_.held);
    }
  }

  /// Otherwise every move of a block is two steps, and the fewest moves are the fewest steps.
  bool hand_can_save_steps() const {
    if (Arrangement::is_block(towers_.initial.held) || Arrangement::is_block(goal_.held)) return true;
    return goal_.held == Arrangement::unstated && std::ranges::count(goal_.above, Arrangement::nothing) != 0;
  }

  void add_detour() {
    if (const Block held = now_.held; Arrangement::is_block(held)) {
      place(held, the_table);
      lift(held);
      return;
    }
    const auto top =
        static_cast<Block>(std::ranges::find(now_.above, Arrangement::nothing) - now_.above.begin());
    const Block support = now_.below[top];
    lift(top);
    place(top, support);
  }

  void lift(Block block) {
    const Block support = now_.below[block];
    record(support == the_table ? "pickup" : "unstack", block, support);
    if (support != the_table) now_.above[support] = Arrangement::nothing;
    now_.below[block] = now_.above[block] = Arrangement::hand;
    now_.held = block;
  }

  void place(Block block, Block support) {
    record(support == the_table ? "putdown" : "stack", block, support);
    if (support != the_table) now_.above[support] = block;
    now_.below[block] = support;
    now_.above[block] = now_.held = Arrangement::nothing;
    last_placed_ = block;
  }

  void record(std::string_view name, Block block, Block support) {
    const auto action = std::ranges::find_if(
        problem_.actions, [&](const Action& rule) { return problem_.name_of(rule) == name; });
    Firing firing{static_cast<std::size_t>(action - problem_.actions.begin()), {towers_.blocks[block]}};
    if (support != the_table) firing.bindings.push_back(towers_.blocks[support]);
    firings_.push_back(std::move(firing));
  }

  const Problem& problem_;
  const Towers& towers_;
  const Arrangement& goal_;
  Arrangement now_;
  std::vector<bool> is_settled_;
  std::vector<bool> must_be_parked_;
  std::vector<Block> due_;    // Clear blocks whose next move any plan must make.
  std::vector<Block> stuck_;  // The other clear blocks that are not settled.
  std::vector<Firing> firings_;
  Block last_placed_ = Arrangement::unstated;
  bool parked_by_choice_ = false;
};

}  // namespace

std::vector<Firing> Stacking::with_detours(std::size_t detours) const {
  std::vector<Firing> firings = plan;
  for (; detours > 0; --detours) firings.insert(firings.end(), detour.begin(), detour.end());
  return firings;
}

Stacking stack_blocks(const Problem& problem, const Towers& towers, const Budget& budget) {
  return Stacker(problem, towers).run(budget);
}

}  // namespace retort::planner
