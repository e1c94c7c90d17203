// Sorting that a budget can stop.
#pragma once

#include <algorithm>
#include <cstddef>

#include "engine/base/limits/poller.hpp"

namespace retort {

/// If it is stopped, the items are left in no useful state.
template <typename Items, typename Less>
void sort_polling(Items&& items, Poller& poller, Less less) {
  // Comparing is cheaper than making a term, and a short sort makes many comparisons.
  constexpr std::size_t comparisons_per_unit = 16;
  std::size_t compared = 0;
  std::ranges::sort(items, [&](const auto& a, const auto& b) {
    if (++compared % comparisons_per_unit == 0) poller.poll();
    return less(a, b);
  });
}

}  // namespace retort
