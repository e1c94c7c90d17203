// The heap of an agenda.
#pragma once

#include <algorithm>
#include <vector>

#include "theories/reactions/compiler/code/worker.hpp"
#include "theories/reactions/compiler/columns/indexes.hpp"

namespace retort::compiled {

/// A number that grows with a priority, among priorities of one type.
using PriorityKey = std::int64_t;

/// Throws `NeedsStore` for an integer that is not small.
inline PriorityKey key_of(Term priority) {
  if (priority.is_small()) return priority.as_small();
  if (!priority.is_real()) throw NeedsStore();
  const auto bits = std::bit_cast<std::int64_t>(priority.as_real());
  return bits < 0 ? bits ^ INT64_MAX : bits;
}

inline Term priority_of(PriorityKey key, bool is_float, TermStore& terms) {
  return is_float ? terms.real(std::bit_cast<double>(key < 0 ? key ^ INT64_MAX : key)) : Term::small(key);
}

struct Activation {
  PriorityKey priority;
  std::uint32_t lane;
  RowNumber row;

  /// Ties go to the earlier lane, so a leader comes before the partner that woke it.
  bool operator<(const Activation& other) const {
    const auto rank = [](const Activation& each) {
      return static_cast<__int128_t>(each.priority) << 64 | std::uint64_t{each.lane} << 32 | each.row;
    };
    return rank(*this) < rank(other);
  }
};

/// Many that come at once are sorted, which is far quicker than taking them from a heap. The rest are in a
/// heap with four children to a node, which has half the levels of a binary one.
class Activations {
 public:
  bool is_empty() const { return heap_.empty() && sorted_.empty(); }
  std::size_t size() const { return heap_.size() + sorted_.size(); }
  const Activation& top() const { return is_sorted_first() ? sorted_.back() : heap_.front(); }

  void push(Activation activation) {
    std::size_t place = heap_.size();
    heap_.emplace_back();
    for (; place > 0 && activation < heap_[(place - 1) / arity]; place = (place - 1) / arity)
      heap_[place] = heap_[(place - 1) / arity];
    heap_[place] = activation;
  }

  Activation pop();
  /// After many have been pushed at once.
  void sort(const Budget& budget);
  /// `keeps` may give an activation another row, but must not change their order.
  void renumber(const std::function<bool(Activation&)>& keeps);

 private:
  static constexpr std::size_t arity = 4;

  bool is_sorted_first() const {
    return heap_.empty() || (!sorted_.empty() && sorted_.back() < heap_.front());
  }

  std::vector<Activation> heap_;
  std::vector<Activation> sorted_;  // The least last.
};

}  // namespace retort::compiled
