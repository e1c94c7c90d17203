// Same generation, by semi-naive evaluation: each new pair is joined once with the children of both.

#include <algorithm>

#include <absl/container/flat_hash_set.h>

#include "bench/peers/loops/graph.hpp"
#include "bench/peers/loops/text.hpp"
#include "bench/peers/loops/workloads.hpp"

namespace retort::loops {

void generation(const std::string& path) {
  const Graph children(reversed(pairs_in(path)));
  absl::flat_hash_set<std::pair<Number, Number>> known;
  Pairs same;
  const auto ensure = [&](Number x, Number y) {
    if (known.emplace(x, y).second) same.emplace_back(x, y);
  };
  for (Number parent = 0; parent < children.limit(); ++parent)
    for (const auto& x : children.from(parent))
      for (const auto& y : children.from(parent))
        if (x != y) ensure(x.second, y.second);
  for (std::size_t done = 0; done < same.size();) {
    const auto [p, q] = same[done++];
    for (const auto& x : children.from(p))
      for (const auto& y : children.from(q)) ensure(x.second, y.second);
  }
  std::ranges::sort(same);
  Lines lines;
  for (const auto& [x, y] : same) lines.add(FMT_COMPILE("Same({}, {})"), x, y);
}

}  // namespace retort::loops
