#include <numeric>
#include <utility>
#include <vector>

#include "bench/gamma/loops/workloads.hpp"

namespace retort::loops {
namespace {

Digest digest_of(const std::vector<Number>& elements) {
  return {static_cast<Number>(elements.size()), std::accumulate(elements.begin(), elements.end(), Number{0})};
}

}  // namespace

Digest sum(Number size) {
  std::vector<Number> elements;
  elements.reserve(size);
  for (Number n = 1; n <= size; ++n) elements.push_back(n);
  while (elements.size() > 1) {
    const Number last = elements.back();
    elements.pop_back();
    elements.back() += last;
  }
  return digest_of(elements);
}

// Each number meets those that were kept, oldest first and in both roles. No order is faster.
Digest primes(Number size) {
  std::vector<Number> kept;
  for (Number x = 2; x <= size; ++x) {
    std::size_t partner = 0;
    while (partner < kept.size() && x % kept[partner] != 0) ++partner;
    if (partner < kept.size()) continue;
    std::erase_if(kept, [x](Number y) { return y % x == 0; });
    kept.push_back(x);
  }
  return digest_of(kept);
}

Digest sort(Number size) {
  Random random;
  std::vector<std::pair<Number, Number>> items;
  for (Number i = 1; i <= size; ++i) items.emplace_back(i, random.below(1'000'000));
  for (bool reacted = true; std::exchange(reacted, false);) {
    for (auto& [i, x] : items) {
      for (auto& [j, y] : items) {
        if (i >= j || x <= y) continue;
        std::swap(x, y);
        reacted = true;
      }
    }
  }
  Digest digest{size};
  for (const auto& [i, x] : items) digest.sum += i + x;
  return digest;
}

Digest paths(Number size) {
  Random random;
  std::vector<Number> cost(size * size);
  for (Number u = 0; u < size; ++u)
    for (Number v = 0; v < size; ++v) cost[u * size + v] = u == v ? 0 : 1 + random.below(1000);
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
  return {size * (size - 1), digest_of(cost).sum + size * (size - 1) * (size + 1)};
}

Digest components(Number size) {
  Random random;
  std::vector<Number> label(size + 1);
  std::iota(label.begin(), label.end(), 0);
  std::vector<std::pair<Number, Number>> edges;
  for (Number i = 0; i < size; ++i) {
    const Number u = 1 + random.below(size);
    const Number v = 1 + random.below(size);
    edges.insert(edges.end(), {{u, v}, {v, u}});
  }
  for (bool reacted = true; std::exchange(reacted, false);) {
    for (const auto& [u, v] : edges) {
      if (label[u] >= label[v]) continue;
      label[v] = label[u];
      reacted = true;
    }
  }
  Digest digest{3 * size, digest_of(label).sum + size * (size + 1) / 2};
  for (const auto& [u, v] : edges) digest.sum += u + v;
  return digest;
}

Digest gcd(Number size) {
  Number x = 3;
  Number y = size;
  while (x != y) {
    if (x > y) {
      x -= y;
    } else {
      y -= x;
    }
  }
  return {1, x};
}

}  // namespace retort::loops
