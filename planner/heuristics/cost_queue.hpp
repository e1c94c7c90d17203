// The priority queue of Dijkstra's algorithm: buckets for the small costs that are usual, a heap beyond.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "planner/base/quantities.hpp"

namespace retort::planner {

class CostQueue {
 public:
  using Entry = std::pair<Cost, std::uint32_t>;

  bool empty() const { return used_blocks_ == 0 && heap_.empty(); }

  void push(Cost cost, std::uint32_t item) {
    assert(cost >= 0);
    if (cost >= buckets) {
      heap_.emplace_back(cost, item);
      std::ranges::push_heap(heap_, std::greater());
      return;
    }
    const auto bucket = static_cast<std::size_t>(cost);
    const std::uint64_t bit = std::uint64_t{1} << bucket % 64;
    if (links_used_ == links_.size()) links_.resize(2 * links_.size() + 1);
    links_[links_used_] = {item, (used_[bucket / 64] & bit) != 0 ? heads_[bucket] : last_link};
    heads_[bucket] = links_used_++;
    used_[bucket / 64] |= bit;
    used_blocks_ |= std::uint64_t{1} << bucket / 64;
  }

  Entry pop() {
    assert(!empty());
    if (used_blocks_ == 0) {
      std::ranges::pop_heap(heap_, std::greater());
      const Entry entry = heap_.back();
      heap_.pop_back();
      return entry;
    }
    const int block = std::countr_zero(used_blocks_);
    const int bucket = 64 * block + std::countr_zero(used_[block]);
    const Link link = links_[heads_[bucket]];
    heads_[bucket] = link.next;
    used_[block] &= used_[block] - (link.next == last_link ? 1 : 0);
    used_blocks_ &= used_blocks_ - (used_[block] == 0 ? 1 : 0);
    return {bucket, link.item};
  }

  /// Also gives back the room of popped entries, so call it before each use.
  void clear() {
    for (; used_blocks_ != 0; used_blocks_ &= used_blocks_ - 1) used_[std::countr_zero(used_blocks_)] = 0;
    links_used_ = 0;
    heap_.clear();
  }

 private:
  static constexpr Cost buckets = 64 * 64;
  static constexpr std::uint32_t last_link = UINT32_MAX;

  struct Link {
    std::uint32_t item;
    std::uint32_t next;
  };

  std::uint64_t used_blocks_ = 0;
  std::array<std::uint64_t, 64> used_{};
  std::array<std::uint32_t, buckets> heads_{};
  std::vector<Link> links_;
  std::size_t links_used_ = 0;
  std::vector<Entry> heap_;
};

}  // namespace retort::planner
