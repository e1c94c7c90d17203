// Lazy greedy best-first search with preferred operators and several heuristics, as in LAMA (Richter and
// Westphal, 2010). A state is evaluated only when it is taken, and its successors wait under its estimates.
//
// Estimates, preferences and novelty only order the search: every applicable step goes into some open list,
// so none of them loses a plan. With a weight or a cost bound, a state that is reached more cheaply is
// reopened.
#pragma once

#include <absl/container/btree_map.h>

#include "planner/heuristics/heuristic.hpp"
#include "planner/heuristics/novelty.hpp"
#include "planner/search/satisficing/open_lists.hpp"
#include "planner/search/state_space/search_algorithm.hpp"
#include "planner/search/state_space/successor_generator.hpp"

namespace retort::planner {

struct GreedyOptions {
  /// At least one. The first gives the preferred operators and the lookahead.
  std::vector<std::unique_ptr<Heuristic>> heuristics;
  /// The extra turns for preferred operators whenever some estimate is the best so far.
  std::int64_t boost = 0;
  /// If given, the search also *explores*, so that an early mistake is undone. It takes novel states, and
  /// states whose estimates are rare, which is type-based exploration (Xie, Müller, Holte and Imai, 2014).
  std::optional<Novelty> novelty;
  /// After each expansion the search jumps to where the lookahead leads.
  bool looks_ahead = false;
};

class alignas(64) GreedySearch final : public SearchAlgorithm {
 public:
  GreedySearch(const SuccessorGenerator& successors, GreedyOptions options, Budget& budget,
               SearchParameters parameters = {});

  /// Expands at most one state.
  void step() override;
  bool is_exhausted() const override { return exhausted_; }
  Work work() const override { return work_; }
  SearchCounters counters() const override;
  std::uint64_t expanded() const { return counters_.expanded; }

 private:
  /// A state's note is this, and then the path words of each heuristic.
  struct Node {
    Cost g;
    StateId parent;
    OperatorId op : 31;
    bool expanded : 1;
  };

  /// `no_state` if the step passes the cost bound.
  StateId reach(StateId parent, OperatorId op);
  void extend_path(StateId id);
  /// False for a dead end.
  bool evaluate(StateId id);
  void expand(StateId id);
  void open_successors(StateId id, Cost g);
  void look_ahead(StateId id);

  const SuccessorGenerator& successors_;
  const Budget& budget_;
  GreedyOptions options_;
  const bool may_be_endless_ = encoding_.has_counters() || encoding_.dynamics;
  const bool reopens_ = parameters_.weight || parameters_.cost_bound < infinite_cost;
  const std::size_t path_words_;
  StateTable table_;
  OpenLists open_;
  StateId urgent_ = no_state;    // Is expanded before anything in the lists.
  std::vector<Cost> estimates_;  // By heuristic, of the state that was evaluated last.
  std::vector<Cost> best_estimates_;
  absl::btree_map<std::pair<Cost, Cost>, Cost> times_seen_;  // By a state's first and last estimates.
  bool exhausted_ = false;
  SearchCounters counters_;
  Work work_ = 0;
  // Scratch space.
  std::vector<Word> state_;
  std::vector<OperatorId> applicable_;
};

}  // namespace retort::planner
