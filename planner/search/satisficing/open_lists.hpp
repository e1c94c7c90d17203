// The open lists of a greedy search, which take turns as in LAMA. An entry is a step not yet taken, ranked
// by what is known of the state that it starts from.
#pragma once

#include <array>
#include <deque>
#include <optional>
#include <span>

#include "planner/search/state_space/bucket_queue.hpp"
#include "planner/search/state_space/state_table.hpp"

namespace retort::planner {

class OpenLists {
 public:
  enum List : std::uint8_t {
    by_plan,
    by_landmarks,
    by_novelty,
    by_rarity,
    by_age,
    // These have preferred operators alone.
    preferred_by_plan,
    preferred_by_landmarks,
    preferred_by_novelty,
    lists
  };
  using Rank = std::pair<Cost, Cost>;

  struct Step {
    StateId from;
    OperatorId op;
  };
  /// The first few operators of those stored for a state. The lists share the stored ones.
  struct Steps {
    StateId from;
    std::uint32_t count;
    std::size_t first;
  };

  Steps store(StateId from, std::span<const OperatorId> operators) {
    operators_.insert(operators_.end(), operators.begin(), operators.end());
    return {from, static_cast<std::uint32_t>(operators.size()), operators_.size() - operators.size()};
  }

  void push(List list, Rank rank, Steps steps) {
    if (steps.count > 0) lists_[list].queue.push(rank, steps);
  }

  /// The best step of the list that has had fewest turns.
  std::optional<Step> pop() {
    Queue* next = nullptr;
    for (Queue& list : lists_)
      if (!list.queue.empty() && (next == nullptr || list.turns < next->turns)) next = &list;
    if (next == nullptr) return std::nullopt;
    ++next->turns;
    Steps& steps = next->queue.top();
    const Step step{steps.from, operators_[steps.first++]};
    if (--steps.count == 0) next->queue.pop();
    return step;
  }

  /// Gives each list of preferred operators extra turns.
  void boost_preferred(std::int64_t turns) {
    for (Queue& list : std::span(lists_).subspan(preferred_by_plan)) list.turns -= turns;
  }

 private:
  struct Queue {
    BucketQueue<Rank, Steps> queue;
    std::int64_t turns = 0;
  };

  std::array<Queue, lists> lists_;
  std::deque<OperatorId> operators_;
};

}  // namespace retort::planner
