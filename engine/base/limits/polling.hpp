// The loops through which long work passes, so that a limit ends it within 200 ms. Each takes a `Budget`, and
// then throws `Stopped` as soon as that has stopped, or a `Poller`, which first allows a little more work.
//
// A loop over input of any size goes through one of these, and so does a sort of it. Only a worklist or a
// recursion polls for itself, once, at the point that all its work passes.
#pragma once

#include <algorithm>
#include <ranges>

#include "engine/base/limits/poller.hpp"

namespace retort {

inline void poll_once(const Budget& budget) {
  budget.check();
}
inline void poll_once(Poller& poller) {
  poller.poll();
}

template <typename Items, typename Limit>
struct Polled {
  struct Iterator {
    decltype(auto) operator*() const {
      poll_once(limit);
      return *place;
    }
    void operator++() { ++place; }
    bool operator==(const std::ranges::sentinel_t<Items>& end) const { return place == end; }

    std::ranges::iterator_t<Items> place;
    Limit& limit;
  };

  Iterator begin() { return {std::ranges::begin(items), limit}; }
  auto end() { return std::ranges::end(items); }

  Items items;  // A reference, unless they were a temporary.
  Limit& limit;
};

/// For a range-based `for`, which then polls before each item.
template <typename Items, typename Limit>
Polled<Items, Limit> polled(Items&& items, Limit& limit) {
  return {std::forward<Items>(items), limit};
}

/// The same for the numbers from 0 up to `end`.
template <typename Limit>
auto polled_below(std::size_t end, Limit& limit) {
  return polled(std::views::iota(std::size_t{0}, end), limit);
}

/// For a loop too tight to poll: calls `work(from, to)` for one piece after another, and polls between two.
template <typename Work>
void in_pieces(std::size_t begin, std::size_t end, const Budget& budget, Work work) {
  constexpr std::size_t piece = 1 << 16;
  for (; begin < end; begin += piece) {
    budget.check();
    work(begin, std::min(end, begin + piece));
  }
}

/// If it is stopped, the items are left in no useful state. `algorithm` may be `std::ranges::stable_sort`.
template <typename Items, typename Limit, typename Less = std::less<>,
          typename Sort = decltype(std::ranges::sort)>
void polled_sort(Items&& items, Limit& limit, Less less = {}, Sort algorithm = std::ranges::sort) {
  // Comparing is cheaper than making a term, which is a `Poller`'s unit.
  constexpr std::size_t comparisons_per_poll = 16;
  std::size_t compared = 0;
  algorithm(items, [&](const auto& a, const auto& b) {
    if (++compared % comparisons_per_poll == 0) poll_once(limit);
    return less(a, b);
  });
}

}  // namespace retort
