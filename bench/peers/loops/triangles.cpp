// Triangles: mark the successors of each node, and then look for a mark at the end of each path of two edges.

#include <algorithm>
#include <vector>

#include "bench/peers/loops/graph.hpp"
#include "bench/peers/loops/text.hpp"
#include "bench/peers/loops/workloads.hpp"

namespace retort::loops {

void triangles(const std::string& path) {
  Pairs edges = pairs_in(path);
  std::ranges::sort(edges);
  edges.erase(std::ranges::unique(edges).begin(), edges.end());
  const Graph graph(edges);
  std::vector<Number> marked_by(graph.limit(), -1);
  Lines lines;
  for (Number x = 0; x < graph.limit(); ++x) {
    for (const auto& [_, z] : graph.from(x)) marked_by[z] = x;
    for (const auto& first : graph.from(x))
      for (const auto& [y, z] : graph.from(first.second))
        if (marked_by[z] == x) lines.add(FMT_COMPILE("Triangle({}, {}, {})"), x, y, z);
  }
}

}  // namespace retort::loops
