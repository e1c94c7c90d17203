// Alternation among open lists (Röger and Helmert, 2010): the lists take turns, and each has a twin that
// holds only preferred operators. An entry is a step not yet taken, ranked by what is known of the state that
// it starts from.
#pragma once

#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "planner/search/state_space/bucket_queue.hpp"
#include "planner/search/state_space/state_table.hpp"

namespace retort::planner {

class OpenLists {
 public:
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

  explicit OpenLists(std::size_t count) : lists_(2 * count) {}

  Steps store(StateId from, std::span<const OperatorId> operators) {
    operators_.insert(operators_.end(), operators.begin(), operators.end());
    return {from, static_cast<std::uint32_t>(operators.size()), operators_.size() - operators.size()};
  }

  /// The first `preferred` of the steps also go into the list's twin.
  void push(std::size_t list, Rank rank, Steps steps, std::uint32_t preferred = 0) {
    assert(list < lists_.size() / 2 && preferred <= steps.count);
    if (steps.count > 0) lists_[list].queue.push(rank, steps);
    if (preferred > 0)
      lists_[lists_.size() / 2 + list].queue.push(rank, {steps.from, preferred, steps.first});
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
    for (Queue& list : std::span(lists_).subspan(lists_.size() / 2)) list.turns -= turns;
  }

 private:
  struct Queue {
    BucketQueue<Rank, Steps> queue;
    std::int64_t turns = 0;
  };

  std::vector<Queue> lists_;  // The twins are the second half.
  std::deque<OperatorId> operators_;
};

}  // namespace retort::planner
