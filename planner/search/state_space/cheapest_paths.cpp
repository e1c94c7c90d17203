// As in Eppstein's algorithm: every plan follows the tree of cheapest ways to the goal, but for some
// sidetracks. A plan's children have one more sidetrack, after its last, and none is cheaper than it.
#include "planner/search/state_space/cheapest_paths.hpp"

#include <deque>
#include <queue>

#include "planner/heuristics/cost_queue.hpp"

namespace retort::planner {
namespace {

class PathGraph {
 public:
  PathGraph(const SuccessorGenerator& successors, const StateTable& table,
            const std::function<bool(StateId)>& is_expanded, Budget& budget)
      : encoding_(successors.encoding()), budget_(budget) {
    for (std::size_t partition = 0; partition < StateTable::partitions; ++partition)
      offsets_[partition + 1] = offsets_[partition] + table.size(partition);
    initial_ = node_of(*table.find(encoding_.initial.data()));
    add_edges(successors, table, is_expanded);
    find_distances();
  }

  std::vector<Path> cheapest(std::size_t count, Cost bound) {
    std::vector<Path> paths;
    const auto offer = [&](Cost cost, Sidetrack sidetrack) {
      if (cost >= infinite_cost || cost > bound) return;
      offers_.emplace(cost, sidetracks_.size());
      sidetracks_.push_back(sidetrack);
    };
    offer(distances_[initial_], {});
    while (!offers_.empty()) {
      budget_.check();
      const auto [cost, last] = offers_.top();
      offers_.pop();
      paths.push_back(path_of(last));
      if (paths.size() == count) break;
      for (Node node = last == 0 ? initial_ : sidetracks_[last].edge->target; node != end();
           node = best_[node]->target) {
        budget_.check();
        for (const Edge& edge : edges_[node])
          if (&edge != best_[node] && distances_[edge.target] < infinite_cost)
            offer(cost - distances_[node] + cost_of(edge) + distances_[edge.target], {last, node, &edge});
      }
    }
    return paths;
  }

 private:
  using Node = std::uint32_t;
  using Offer = std::pair<Cost, std::size_t>;  // A plan's cost, and its last sidetrack.
  static constexpr OperatorId stop = UINT32_MAX;

  /// A goal has an edge `stop` to the node `end()`.
  struct Edge {
    Node target;
    OperatorId op;
  };
  /// Number 0 stands for no sidetrack at all.
  struct Sidetrack {
    std::size_t previous;
    Node from;
    const Edge* edge;
  };

  Node end() const { return offsets_.back(); }
  Node node_of(StateId id) const {
    return offsets_[id % StateTable::partitions] + id / StateTable::partitions;
  }
  Cost cost_of(const Edge& edge) const {
    if (encoding_.has_varying_costs) return costs_[&edge - edges_.items().data()];
    return edge.op == stop ? 0 : encoding_.costs[edge.op];
  }

  void add_edges(const SuccessorGenerator& successors, const StateTable& table,
                 const std::function<bool(StateId)>& is_expanded) {
    std::vector<Word> next(encoding_.words);
    std::vector<Edge> row;
    for (std::size_t partition = 0; partition < StateTable::partitions; ++partition) {
      for (const std::size_t index : polled_below(table.size(partition), budget_)) {
        const StateId id = StateTable::id_of(partition, index);
        row.clear();
        if (encoding_.is_goal(table[id])) row.push_back({end(), stop});
        if (is_expanded(id)) {
          successors.for_each_applicable(table[id], [&](OperatorId op) {
            budget_.check();
            successors.apply(op, table[id], next.data());
            const std::optional<StateId> target = table.find(next.data());
            if (target && (is_expanded(*target) || encoding_.is_goal(next.data())))
              row.push_back({node_of(*target), op});
          });
        }
        edges_.push_back(row);
        if (encoding_.has_varying_costs)
          for (const Edge& edge : row)
            costs_.push_back(edge.op == stop ? 0 : encoding_.cost_in(edge.op, table[id]));
      }
    }
  }

  void find_distances() {
    using Incoming = std::pair<Node, std::uint32_t>;  // The source, and the edge's place in its row.
    budget_.reserve(edges_.items().size() * sizeof(Incoming));
    const auto incoming = Rows<Incoming>::collect(end() + 1, [&](const auto& put) {
      for (const Node node : polled_below(end(), budget_)) {
        for (std::uint32_t i = 0; i < edges_[node].size(); ++i) put(edges_[node][i].target, {node, i});
      }
    });
    distances_.assign(end() + 1, infinite_cost);
    best_.resize(end());
    distances_[end()] = 0;
    CostQueue queue;
    for (queue.push(0, end()); !queue.empty();) {
      budget_.check();
      const auto [distance, node] = queue.pop();
      if (distance > distances_[node]) continue;
      for (const auto& [source, place] : incoming[node]) {
        const Edge& edge = edges_[source][place];
        if (distance + cost_of(edge) >= distances_[source]) continue;
        distances_[source] = distance + cost_of(edge);
        best_[source] = &edge;
        queue.push(distances_[source], source);
      }
    }
  }

  Path path_of(std::size_t last) const {
    std::vector<Sidetrack> ahead;
    for (; last != 0; last = sidetracks_[last].previous) ahead.push_back(sidetracks_[last]);
    Path path;
    for (Node node = initial_; node != end();) {
      const Edge* edge = best_[node];
      if (!ahead.empty() && ahead.back().from == node) {
        edge = ahead.back().edge;
        ahead.pop_back();
      }
      if (edge->op != stop) path.push_back(edge->op);
      node = edge->target;
    }
    return path;
  }

  const Encoding& encoding_;
  Budget& budget_;
  std::array<Node, StateTable::partitions + 1> offsets_{};
  Node initial_ = 0;
  Rows<Edge> edges_;
  std::vector<Cost> costs_;  // Of all the edges in turn, where costs vary.
  std::vector<Cost> distances_;
  std::vector<const Edge*> best_;
  std::deque<Sidetrack> sidetracks_;
  std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers_;
};

}  // namespace

std::vector<Path> cheapest_paths(const SuccessorGenerator& successors, const StateTable& table,
                                 const std::function<bool(StateId)>& is_expanded, std::size_t count,
                                 Cost bound, Budget& budget) {
  return PathGraph(successors, table, is_expanded, budget).cheapest(count, bound);
}

}  // namespace retort::planner
