// States for the search on unground rules: the facts that can change, with their counts, in one fixed order.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <memory_resource>
#include <span>
#include <utility>
#include <vector>

#include <absl/container/flat_hash_set.h>

#include "planner/lifted/problem.hpp"

namespace retort::planner {

using LiftedState = std::vector<Copies>;
using LiftedStateView = std::span<const Copies>;

/// The order of facts in a state. It is the same in every run, and quicker than `compare`.
inline bool precedes_in_state(Term a, Term b) {
  return a.hash() != b.hash() ? a.hash() < b.hash() : a != b && std::is_lt(compare(a, b));
}

LiftedState state_of(const Problem& problem, std::span<const Copies> situation);
LiftedState state_after(LiftedStateView state, const Step& step);
Count count_in(LiftedStateView state, Term fact);

/// Numbers states in the order in which they are first added.
class RuleStateTable {
 public:
  /// The state's number, and whether it is new.
  std::pair<std::size_t, bool> add(LiftedStateView state);
  LiftedStateView operator[](std::size_t number) const { return states_[number]; }
  std::size_t size() const { return states_.size(); }

 private:
  struct Key {
    std::size_t hash;
    const LiftedStateView* state;
    std::size_t number;

    bool operator==(const Key& other) const;
  };
  struct KeyHash {
    std::size_t operator()(const Key& key) const { return key.hash; }
  };

  std::pmr::monotonic_buffer_resource memory_;
  std::pmr::deque<LiftedStateView> states_{&memory_};
  // In parts, so that no one growth of the table outlasts a time limit's grace.
  std::array<absl::flat_hash_set<Key, KeyHash>, 64> parts_;
};

}  // namespace retort::planner
