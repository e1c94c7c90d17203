// Small random problems, written as YAML or PDDL, and their meaning worked out naively.
#pragma once

#include <cstdint>
#include <map>
#include <random>
#include <string>
#include <vector>

namespace retort::planner::test {

/// A predicate and its arguments. `x` and `y` are variables.
using Words = std::vector<std::string>;

struct ModelAction {
  std::string name;
  bool hides_y;
  bool x_is_typed;  ///< It ranges over the first two objects only.
  bool x_differs_from_y;
  /// In PDDL, `takes` and `needs` are preconditions, `takes` is deleted, and `gives` is added.
  std::vector<Words> takes, needs, forbids, gives;
  int cost;
};

struct Model {
  Model(std::uint32_t seed, bool as_pddl);
  std::string text() const;

  bool is_pddl;
  bool exact;
  bool in_bulk;  ///< How YAML writes it.
  std::vector<ModelAction> actions;
  std::vector<Words> initial, goal;
};

class ModelGraph {
 public:
  struct Edge {
    std::string step;
    int cost;
    std::size_t target;
  };

  ModelGraph() = default;
  explicit ModelGraph(const Model& model);

  /// The first is the initial one.
  void add_state(bool is_goal, std::vector<Edge> edges) {
    is_goal_.push_back(is_goal);
    edges_.push_back(std::move(edges));
  }

  std::size_t states() const { return edges_.size(); }
  /// The costs of the cheapest sequences of steps that are plans.
  const std::vector<std::int64_t>& cheapest(std::size_t plans) const;

 private:
  std::vector<std::vector<Edge>> edges_;
  std::vector<bool> is_goal_;
  mutable std::map<std::size_t, std::vector<std::int64_t>> cheapest_;  // What has been asked so far.
};

}  // namespace retort::planner::test
