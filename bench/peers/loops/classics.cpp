#include <algorithm>
#include <utility>
#include <vector>

#include "bench/peers/loops/text.hpp"
#include "bench/peers/loops/workloads.hpp"

namespace retort::loops {

// Retort folds a range as it makes it, and stores none of it.
void sum(Number size) {
  Number total = 0;
  for (Number n = 1; n <= size; ++n) {
    total += n;
    asm volatile("" : "+r"(total));  // Or a compiler may put the closed form in place of the additions.
  }
  Lines().add(FMT_COMPILE("{}"), total);
}

// Each number meets those that were kept, oldest first and in both roles. No order is faster.
void primes(Number size) {
  std::vector<Number> kept;
  for (Number x = 2; x <= size; ++x) {
    std::size_t partner = 0;
    while (partner < kept.size() && x % kept[partner] != 0) ++partner;
    if (partner < kept.size()) continue;
    std::erase_if(kept, [x](Number y) { return y % x == 0; });
    kept.push_back(x);
  }
  Lines lines;
  for (const Number prime : kept) lines.add(FMT_COMPILE("{}"), prime);
}

void sort(const std::string& path) {
  Pairs items = pairs_in(path);
  for (bool reacted = true; std::exchange(reacted, false);) {
    for (auto& [i, x] : items) {
      for (auto& [j, y] : items) {
        if (i >= j || x <= y) continue;
        std::swap(x, y);
        reacted = true;
      }
    }
  }
  std::ranges::sort(items);
  Lines lines;
  for (const auto& [i, x] : items) lines.add(FMT_COMPILE("({}, {})"), i, x);
}

// The graph is complete, and its nodes are numbered from 1.
void paths(const std::string& path) {
  const Triples roads = triples_in(path);
  const Number size = std::ranges::max(roads)[0];
  std::vector<Number> cost(size * size);
  for (const auto& [u, v, length] : roads) cost[(u - 1) * size + v - 1] = length;
  for (bool reacted = true; std::exchange(reacted, false);) {
    for (Number u = 0; u < size; ++u) {
      for (Number v = 0; v < size; ++v) {
        for (Number w = 0; w < size; ++w) {
          const Number through = cost[u * size + w] + cost[w * size + v];
          if (cost[u * size + v] <= through) continue;
          cost[u * size + v] = through;
          reacted = true;
        }
      }
    }
  }
  Lines lines;
  for (Number u = 0; u < size; ++u)
    for (Number v = 0; v < size; ++v)
      if (u != v) lines.add(FMT_COMPILE("({}, {}, {})"), u + 1, v + 1, cost[u * size + v]);
}

void components(const std::string& labels_path, const std::string& edges_path) {
  const Pairs first_labels = pairs_in(labels_path);
  std::vector<Number> label(first_labels.size() + 1);
  for (const auto& [node, first] : first_labels) label[node] = first;
  Pairs edges = pairs_in(edges_path);
  for (bool reacted = true; std::exchange(reacted, false);) {
    for (const auto& [u, v] : edges) {
      if (label[u] >= label[v]) continue;
      label[v] = label[u];
      reacted = true;
    }
  }
  std::ranges::sort(edges);
  Lines lines;
  for (const auto& [u, v] : edges) lines.add(FMT_COMPILE("Edge({}, {})"), u, v);
  for (std::size_t node = 1; node < label.size(); ++node)
    lines.add(FMT_COMPILE("Label({}, {})"), node, label[node]);
}

void gcd(Number size) {
  Number x = 3;
  Number y = size;
  while (x != y) {
    if (x > y) {
      x -= y;
    } else {
      y -= x;
    }
  }
  Lines().add(FMT_COMPILE("{}"), x);
}

}  // namespace retort::loops
