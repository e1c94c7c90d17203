// The programs with a `priority`: a binary heap where the candidates keep coming, and else one sort.

#include <algorithm>
#include <functional>
#include <queue>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "bench/peers/loops/graph.hpp"
#include "bench/peers/loops/text.hpp"
#include "bench/peers/loops/workloads.hpp"

namespace retort::loops {
namespace {

template <typename T>
using LeastFirst = std::priority_queue<T, std::vector<T>, std::greater<>>;

}  // namespace

void dijkstra(const std::string& path) {
  constexpr Number unsettled = -1;
  const Graph graph(triples_in(path));
  std::vector<Number> distances(graph.limit(), unsettled);
  LeastFirst<std::pair<Number, Number>> offers;
  offers.emplace(0, 1);
  while (!offers.empty()) {
    const auto [distance, node] = offers.top();
    offers.pop();
    if (distances[node] != unsettled) continue;
    distances[node] = distance;
    for (const auto& [_, next, length] : graph.from(node))
      if (distances[next] == unsettled) offers.emplace(distance + length, next);
  }
  Lines lines;
  for (Number node = 0; node < graph.limit(); ++node)
    if (distances[node] != unsettled) lines.add(FMT_COMPILE("Distance({}, {})"), node, distances[node]);
}

void spanning(const std::string& path) {
  const Graph graph(triples_in(path));
  std::vector<bool> reached(graph.limit());
  LeastFirst<std::array<Number, 3>> frontier;
  const auto reach = [&](Number node) {
    reached[node] = true;
    for (const auto& [u, v, weight] : graph.from(node))
      if (!reached[v]) frontier.push({weight, u, v});
  };
  Triples branches;
  for (reach(1); !frontier.empty();) {
    const auto [weight, u, v] = frontier.top();
    frontier.pop();
    if (reached[v]) continue;
    branches.push_back({u, v, weight});
    reach(v);
  }
  std::ranges::sort(branches);
  Lines lines;
  for (const auto& [u, v, weight] : branches) lines.add(FMT_COMPILE("Branch({}, {}, {})"), u, v, weight);
}

void jobs(const std::string& jobs_path, const std::string& workers_path) {
  absl::flat_hash_map<Number, Number> idle;
  for (const auto& [_, skill] : pairs_in(workers_path)) ++idle[skill];
  Triples waiting = triples_in(jobs_path);
  std::ranges::sort(waiting, {}, [](const auto& row) { return row[2]; });
  std::vector<Number> started;
  for (const auto& [job, skill, _] : waiting) {
    Number& workers = idle[skill];
    if (workers == 0) continue;
    --workers;
    started.push_back(job);
  }
  std::ranges::sort(started);
  Lines lines;
  for (const Number job : started) lines.add(FMT_COMPILE("Started({})"), job);
}

}  // namespace retort::loops
