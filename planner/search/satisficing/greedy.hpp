// Greedy best-first search that can be paused. A state is estimated only when it is taken, by a relaxed
// plan and by the landmarks still due. The relaxed plan's applicable steps are its preferred operators.
// Estimates, preferences and novelty only order the search: every applicable step goes into some open list,
// so none of them loses a plan.
#pragma once

#include <optional>
#include <vector>

#include <absl/container/btree_map.h>

#include "planner/heuristics/landmarks.hpp"
#include "planner/heuristics/lookahead.hpp"
#include "planner/heuristics/novelty.hpp"
#include "planner/search/ground_search.hpp"
#include "planner/search/satisficing/open_lists.hpp"
#include "planner/search/state_space/successor_generator.hpp"

namespace retort::planner {

enum class Style : std::uint8_t {
  /// Counts steps, and keeps trying novel states and rare estimates, so that an early mistake is undone.
  careful,
  /// Weighs costs, trusts preferred operators, and jumps to where the relaxed plan leads.
  bold,
};

class alignas(64) GreedySearch {
 public:
  GreedySearch(const SuccessorGenerator& successors, const Relaxation& relaxation, const Landmarks& landmarks,
               Style style, Budget& budget);

  /// Expands at most one state.
  void step();

  bool is_finished() const { return plan_ || exhausted_; }
  const std::optional<Path>& plan() const { return plan_; }
  Work work() const { return work_ + relaxed_plan_.work() + novelty_.work() + rehearsal_.work(); }
  std::uint64_t expanded() const { return counters_.expanded; }
  SearchCounters counters() const;

 private:
  /// A state's note is this, and then the set of landmarks that the path has met.
  struct Node {
    StateId parent;
    OperatorId op : 31;
    bool expanded : 1;
  };
  struct Estimates {
    Cost plan_weight = infinite_cost;
    Cost landmarks_due = infinite_cost;
  };

  Word* met_by(StateId id) { return table_.note_words(id) + 1; }
  StateId reach(StateId parent, OperatorId op);
  void meet_landmarks(StateId id);
  void expand(StateId id);
  void reward_progress(Estimates estimates);
  std::uint32_t list_applicable(StateId id);
  void open_successors(StateId id, Estimates estimates);
  void look_ahead(StateId id);

  const SuccessorGenerator& successors_;
  const Encoding& encoding_;
  const Relaxation& relaxation_;
  const Budget& budget_;
  Style style_;
  bool has_counters_;
  RelaxedPlan relaxed_plan_;
  Lookahead rehearsal_;
  LandmarkCount landmark_count_;
  Novelty novelty_;
  absl::btree_map<std::pair<Cost, Cost>, Cost> times_seen_;  // By a state's two estimates.
  StateTable table_;
  OpenLists open_;
  StateId urgent_ = no_state;  // Is expanded before anything in the lists.
  Estimates best_;
  std::optional<Path> plan_;
  bool exhausted_ = false;
  SearchCounters counters_;
  Work work_ = 0;
  // Scratch space.
  std::vector<Word> state_;
  std::vector<Proposition> holding_;
  std::vector<OperatorId> applicable_;
};

}  // namespace retort::planner
