// The programs that turn on `unless`: a count or a maximum stands for the search that finds nothing.

#include <algorithm>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "bench/peers/loops/graph.hpp"
#include "bench/peers/loops/text.hpp"
#include "bench/peers/loops/workloads.hpp"

namespace retort::loops {

// Kahn's topological sort.
void release(const std::string& tasks_path, const std::string& waits_path) {
  std::vector<Number> tasks;
  for (Cells cells(tasks_path); cells.has_more();) tasks.push_back(cells.number<Number>());
  const Pairs waits = pairs_in(waits_path);
  const Graph waiting_for(reversed(waits), std::ranges::max(tasks) + 1);
  std::vector<Number> obstacles(waiting_for.limit());
  for (const auto& [task, _] : waits) ++obstacles[task];
  std::vector<Number> done;
  for (const Number task : tasks)
    if (obstacles[task] == 0) done.push_back(task);
  for (std::size_t freed = 0; freed < done.size();)
    for (const auto& [_, task] : waiting_for.from(done[freed++]))
      if (--obstacles[task] == 0) done.push_back(task);
  std::ranges::sort(done);
  Lines lines;
  for (const Number task : done) lines.add(FMT_COMPILE("Done({})"), task);
}

void leaders(const std::string& path) {
  const Triples scores = triples_in(path);
  absl::flat_hash_map<Number, Number> records;
  for (const auto& [group, _, score] : scores) {
    Number& record = records.try_emplace(group, score).first->second;
    record = std::max(record, score);
  }
  Pairs best;
  for (const auto& [group, who, score] : scores)
    if (score == records[group]) best.emplace_back(group, who);
  std::ranges::sort(best);
  best.erase(std::ranges::unique(best).begin(), best.end());
  Lines lines;
  for (const auto& [group, who] : best) lines.add(FMT_COMPILE("Best({}, {})"), group, who);
}

}  // namespace retort::loops
