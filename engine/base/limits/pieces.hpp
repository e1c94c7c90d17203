// Long loops over rows, cut so that a limit can end them.
#pragma once

#include <algorithm>
#include <cstddef>

#include "engine/base/limits/budget.hpp"

namespace retort {

/// Calls `work(from, to)` for one piece after another, and throws `Stopped` between two.
template <typename Work>
void in_pieces(std::size_t begin, std::size_t end, const Budget& budget, Work work) {
  constexpr std::size_t piece = 1 << 16;
  for (; begin < end; begin += piece) {
    budget.check();
    work(begin, std::min(end, begin + piece));
  }
}

}  // namespace retort
