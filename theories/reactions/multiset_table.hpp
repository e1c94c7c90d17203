// The states of a search whose states are multisets of terms. Each is stored once, and numbered in the order
// in which it was first added. All are freed at once.
#pragma once

#include <deque>
#include <memory_resource>
#include <span>

#include "engine/base/containers/large_map.hpp"
#include "engine/base/limits/budget.hpp"
#include "engine/language/terms/term.hpp"

namespace retort {

/// `Copies` is a term and its count. Equal multisets must list theirs in the same order.
template <typename Copies>
class MultisetTable {
 public:
  using State = std::span<const Copies>;

  explicit MultisetTable(const Budget& budget) : budget_(budget) {}

  /// The state's number, and whether it is new. Every successor passes through here, so it polls.
  std::pair<std::size_t, bool> add(State state) {
    budget_.check();
    std::size_t hash = 0;
    for (const auto& [term, count] : state) hash = Term::mix(Term::mix(hash ^ term.word()) + count);
    if (const std::size_t* known = numbers_.find({hash, &state})) return {*known, false};
    Copies* const copy = std::pmr::polymorphic_allocator<Copies>(&memory_).allocate(state.size());
    std::uninitialized_copy(state.begin(), state.end(), copy);
    states_.emplace_back(copy, state.size());
    numbers_.insert({hash, &states_.back()}, size() - 1);
    return {size() - 1, true};
  }
  State operator[](std::size_t number) const { return states_[number]; }
  std::size_t size() const { return states_.size(); }

 private:
  struct Key {
    bool operator==(const Key& other) const {
      return hash == other.hash && std::ranges::equal(*state, *other.state);
    }
    template <typename Hasher>
    friend Hasher AbslHashValue(Hasher hasher, const Key& key) {  // NOLINT(readability-identifier-naming)
      return Hasher::combine(std::move(hasher), key.hash);
    }

    std::size_t hash;
    const State* state;
  };

  const Budget& budget_;
  std::pmr::monotonic_buffer_resource memory_;
  std::pmr::deque<State> states_{&memory_};
  LargeMap<Key, std::size_t> numbers_;
};

}  // namespace retort
