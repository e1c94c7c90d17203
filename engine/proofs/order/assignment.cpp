#include "engine/proofs/order/assignment.hpp"

#include <limits>
#include <vector>

namespace retort::proofs {

bool can_assign(std::size_t takers, std::size_t items,
                const std::function<bool(std::size_t taker, std::size_t item)>& suits) {
  constexpr std::size_t nobody = std::numeric_limits<std::size_t>::max();
  std::vector<std::size_t> owner(items, nobody);
  std::vector<std::size_t> owned(takers, nobody);
  for (std::size_t newcomer = 0; newcomer < takers; ++newcomer) {
    // Breadth first through the owners who might give way, to an item that is free.
    std::vector<std::size_t> wanted_by(items, nobody);
    std::vector<std::size_t> queue{newcomer};
    std::size_t free_item = nobody;
    for (std::size_t next = 0; next < queue.size() && free_item == nobody; ++next) {
      for (std::size_t item = 0; item < items && free_item == nobody; ++item) {
        if (wanted_by[item] != nobody || !suits(queue[next], item)) continue;
        wanted_by[item] = queue[next];
        if (owner[item] == nobody) free_item = item;
        queue.push_back(owner[item]);
      }
    }
    if (free_item == nobody) return false;
    for (std::size_t item = free_item; item != nobody;) {
      owner[item] = wanted_by[item];
      std::swap(item, owned[owner[item]]);
    }
  }
  return true;
}

}  // namespace retort::proofs
