// Transitive closure, by a breadth-first search from each node.

#include <algorithm>
#include <string_view>
#include <utility>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "bench/peers/loops/graph.hpp"
#include "bench/peers/loops/text.hpp"
#include "bench/peers/loops/workloads.hpp"

namespace retort::loops {
namespace {

template <typename Visit>
void for_each_path_in_order(const Pairs& edges, Visit visit) {
  const Graph graph(edges);
  std::vector<Number> last_reached_from(graph.limit(), -1);
  std::vector<Number> reached;
  for (Number source = 0; source < graph.limit(); ++source) {
    const auto expand = [&](Number node) {
      for (const auto& [_, next] : graph.from(node))
        if (std::exchange(last_reached_from[next], source) != source) reached.push_back(next);
    };
    reached.clear();
    expand(source);
    for (std::size_t done = 0; done < reached.size();) expand(reached[done++]);
    std::ranges::sort(reached);
    for (const Number target : reached) visit(source, target);
  }
}

}  // namespace

void closure(const std::string& path) {
  Lines lines;
  for_each_path_in_order(pairs_in(path),
                         [&](Number x, Number y) { lines.add(FMT_COMPILE("Path({}, {})"), x, y); });
}

// The names are numbered in alphabetical order, so that the search and its sorting see only numbers.
void closure_of_names(const std::string& path) {
  Cells cells(path);
  std::vector<std::string_view> ends;
  while (cells.has_more()) ends.push_back(cells.text());
  std::vector<std::string_view> names = ends;
  std::ranges::sort(names);
  names.erase(std::ranges::unique(names).begin(), names.end());
  absl::flat_hash_map<std::string_view, Number> numbers;
  for (Number i = 0; i < std::ssize(names); ++i) numbers[names[i]] = i;
  Pairs edges;
  for (std::size_t i = 0; i < ends.size(); i += 2) edges.emplace_back(numbers[ends[i]], numbers[ends[i + 1]]);
  Lines lines;
  for_each_path_in_order(
      edges, [&](Number x, Number y) { lines.add(FMT_COMPILE("Path(\"{}\", \"{}\")"), names[x], names[y]); });
}

}  // namespace retort::loops
