// A* (Hart, Nilsson and Raphael, 1968), and with a weight weighted A* (Pohl, 1970). It takes a batch of the
// best open states at a time, so that the workers can share their expansion and evaluation. The batches, and
// so the plan, are the same on any number of threads.
//
// A heuristic need not be consistent, so a state that is reached more cheaply is reopened. Some state of a
// cheapest plan is then always open with its least cost. So under an admissible heuristic, the first plan
// costs at most the weight times the least. A batch has one value of f, so it holds only states that A* could
// have taken next.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "planner/heuristics/heuristic.hpp"
#include "planner/search/state_space/bucket_queue.hpp"
#include "planner/search/state_space/frontier.hpp"
#include "planner/search/state_space/search_algorithm.hpp"

namespace retort::planner {

class AStar final : public SearchAlgorithm {
 public:
  AStar(const SuccessorGenerator& successors, std::unique_ptr<Heuristic> heuristic, Context& context,
        SearchParameters parameters = {});

  /// Expands one batch. If that finds a goal, it stops there; later calls go on past it.
  void step() override;
  bool is_exhausted() const override { return open_.empty(); }
  Work work() const override { return work_ + frontier_.work(); }
  SearchCounters counters() const override;

  /// Uses another heuristic of the same sort from now on, also for the states that are open.
  void change_heuristic(std::unique_ptr<Heuristic> heuristic);
  /// With an admissible heuristic and no weight, no plan through a state that is not yet expanded costs less.
  Cost least_f() const { return open_.empty() ? infinite_cost : open_.top_key().first; }
  const StateTable& table() const { return table_; }
  bool is_expanded(StateId id) const { return table_.note<Node>(id).expanded; }

 private:
  struct Node {
    Cost g;
    Cost h;
    StateId parent;
    OperatorId op : 31;
    bool expanded : 1;
  };
  struct alignas(64) Arrivals : std::vector<Arrival> {};

  void open(StateId id);
  Cost step_cost(std::size_t parent, OperatorId op) const {
    return encoding_.has_varying_costs ? encoding_.cost_in(op, &batch_states_[parent * encoding_.words])
                                       : encoding_.costs[op];
  }
  void take_batch();
  void arrive(std::size_t partition, const Arrival& arrival);
  void estimate_arrivals();
  void estimate_successors(std::size_t parent, Heuristic& heuristic);
  /// Calls `job(item, heuristic)` for each item below `items`, on all the workers.
  template <typename Job>
  void estimate_each(std::size_t items, std::size_t states, const Job& job);

  Context& context_;
  const bool is_admissible_;
  const std::size_t path_words_;
  StateTable table_;
  Frontier frontier_;
  std::vector<std::unique_ptr<Heuristic>> heuristics_;
  BucketQueue<std::pair<Cost, Cost>, StateId> open_;  // By f, then h.

  std::vector<StateId> batch_;
  std::vector<Word> batch_states_;  // Where costs vary. The table moves its own while successors arrive.
  std::vector<Node> batch_nodes_;   // As they were taken, since a sibling may find a cheaper way to one.
  std::array<Arrivals, StateTable::partitions> arrivals_;  // Those that are new, or cheaper than before.
  Rows<Arrival> successors_;                               // The same, by parent.
  std::uint64_t evaluated_ = 0;
  Work estimating_ = 0;
  Work work_ = 0;
};

}  // namespace retort::planner
