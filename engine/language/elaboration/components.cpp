#include "engine/language/elaboration/components.hpp"

#include <algorithm>
#include <limits>

namespace retort {

// Tarjan's algorithm, with the path on a stack of its own.
std::vector<std::vector<std::size_t>> strong_components(
    const std::vector<std::vector<std::size_t>>& successors) {
  constexpr std::size_t unseen = 0;
  constexpr std::size_t placed = std::numeric_limits<std::size_t>::max();
  struct Visit {
    std::size_t node;
    std::size_t height;  // Of `unplaced`, with this node on top.
    std::size_t next = 0;
  };
  std::vector<std::size_t> lowest(successors.size(), unseen);
  std::vector<std::size_t> unplaced;
  std::vector<Visit> path;
  std::vector<std::vector<std::size_t>> components;
  const auto enter = [&](std::size_t node) {
    unplaced.push_back(node);
    lowest[node] = unplaced.size();
    path.push_back({node, unplaced.size()});
  };

  for (std::size_t root = 0; root < successors.size(); ++root) {
    if (lowest[root] == unseen) enter(root);
    while (!path.empty()) {
      const Visit visit = path.back();
      if (visit.next < successors[visit.node].size()) {
        const std::size_t successor = successors[visit.node][visit.next];
        if (lowest[successor] == unseen) {
          enter(successor);
        } else {
          lowest[visit.node] = std::min(lowest[visit.node], lowest[successor]);
          ++path.back().next;
        }
        continue;
      }
      path.pop_back();
      if (lowest[visit.node] != visit.height) continue;
      components.emplace_back(unplaced.begin() + visit.height - 1, unplaced.end());
      unplaced.resize(visit.height - 1);
      for (const std::size_t member : components.back()) lowest[member] = placed;
    }
  }
  return components;
}

}  // namespace retort
