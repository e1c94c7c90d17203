// Andersen's analysis with a worklist. Each new target of a variable flows once along each of its copy edges,
// and turns the loads and stores through that variable into further copy edges. Cycles are not collapsed.

#include <algorithm>
#include <vector>

#include <absl/container/flat_hash_set.h>

#include "bench/peers/loops/graph.hpp"
#include "bench/peers/loops/text.hpp"
#include "bench/peers/loops/workloads.hpp"

namespace retort::loops {
namespace {

class PointsTo {
 public:
  explicit PointsTo(Number limit) : targets_(limit), copied_to_(limit) {}

  void add_target(Number pointer, Number target) {
    if (targets_[pointer].insert(target).second) worklist_.emplace_back(pointer, target);
  }

  void add_copy(Number to, Number from) {
    if (to == from || !copies_.emplace(to, from).second) return;
    copied_to_[from].push_back(to);
    for (const Number target : targets_[from]) add_target(to, target);
  }

  /// The loads `p = *q` and the stores `*q = p` are both given as edges from q to p.
  void solve(const Graph<Pairs::value_type>& loads, const Graph<Pairs::value_type>& stores) {
    while (!worklist_.empty()) {
      const auto [pointer, target] = worklist_.back();
      worklist_.pop_back();
      for (const Number to : copied_to_[pointer]) add_target(to, target);
      for (const auto& [_, to] : loads.from(pointer)) add_copy(to, target);
      for (const auto& [_, from] : stores.from(pointer)) add_copy(target, from);
    }
  }

  void print() const {
    Lines lines;
    std::vector<Number> in_order;
    for (std::size_t pointer = 0; pointer < targets_.size(); ++pointer) {
      in_order.assign(targets_[pointer].begin(), targets_[pointer].end());
      std::ranges::sort(in_order);
      for (const Number target : in_order) lines.add(FMT_COMPILE("Points({}, {})"), pointer, target);
    }
  }

 private:
  std::vector<absl::flat_hash_set<Number>> targets_;
  std::vector<std::vector<Number>> copied_to_;
  absl::flat_hash_set<std::pair<Number, Number>> copies_;
  Pairs worklist_;
};

}  // namespace

void pointers(const std::string& addresses_path, const std::string& copies_path,
              const std::string& loads_path, const std::string& stores_path) {
  const Pairs addresses = pairs_in(addresses_path);
  const Pairs copies = pairs_in(copies_path);
  const Pairs loads = pairs_in(loads_path);
  const Pairs stores = pairs_in(stores_path);
  const Number limit =
      std::max({node_limit(addresses), node_limit(copies), node_limit(loads), node_limit(stores)});
  PointsTo analysis(limit);
  for (const auto& [to, from] : copies) analysis.add_copy(to, from);
  for (const auto& [pointer, target] : addresses) analysis.add_target(pointer, target);
  analysis.solve(Graph(reversed(loads), limit), Graph(stores, limit));
  analysis.print();
}

}  // namespace retort::loops
