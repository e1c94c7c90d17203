// Greedy best-first search that can be paused. As in LAMA, a state is estimated only when it is taken, and
// several open lists take turns: by the relaxed plan, by landmarks, each again for preferred operators
// alone, and by novelty.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "planner/heuristics/landmarks.hpp"
#include "planner/heuristics/novelty.hpp"
#include "planner/heuristics/relaxed_plan.hpp"
#include "planner/search/search.hpp"
#include "planner/states/bucket_queue.hpp"
#include "planner/states/state_table.hpp"
#include "planner/states/successors.hpp"

namespace retort::planner {

struct GreedyStyle {
  Weighing weighing;
  /// Also tries the state that following the relaxed plan leads to, as in YAHSP.
  bool looks_ahead;
  int boost = 1000;
  int novelty = 1;
};

class alignas(64) GreedySearch {
 public:
  GreedySearch(const Successors& successors, const Relaxation& relaxation, const Landmarks& landmarks,
               GreedyStyle style, Budget& budget);

  /// Expands one state, unless the search is finished first.
  void step();

  bool is_finished() const { return plan_ || exhausted_; }
  const std::optional<Path>& plan() const { return plan_; }
  Work work() const { return work_ + relaxed_plan_.work() + novelty_.work(); }
  std::uint64_t expanded() const { return counters_.expanded; }
  SearchCounters counters() const;

 private:
  /// A state's note is this, and then the set of landmarks that the path has met.
  struct Node {
    StateId parent;
    OperatorId op : 31;
    bool expanded : 1;
  };
  /// Successors that are still to be tried: a range of `operators_`.
  struct Choices {
    StateId parent;
    std::uint32_t left;
    std::size_t next;
  };
  struct OpenList {
    BucketQueue<std::pair<Cost, Cost>, Choices> queue;
    std::int64_t turns = 0;
  };
  enum List : std::uint8_t {
    by_plan,
    by_plan_preferred,
    by_landmarks,
    by_landmarks_preferred,
    by_novelty,
    lists
  };

  Word* met_by(StateId id) { return table_.note_words(id) + 1; }
  StateId take_next();
  StateId reach(StateId parent, OperatorId op);
  void expand(StateId id);
  void open_successors(StateId id, Cost plan_weight, Cost landmarks_due);
  StateId look_ahead(StateId id);
  std::optional<OperatorId> substitute(OperatorId op, const Word* state) const;

  const Successors& successors_;
  const Encoding& encoding_;
  const Relaxation& relaxation_;
  GreedyStyle style_;
  RelaxedPlan relaxed_plan_;
  LandmarkCount landmark_count_;
  Novelty novelty_;
  StateTable table_;
  std::array<OpenList, lists> open_;
  std::vector<OperatorId> operators_;
  StateId urgent_ = no_state;  // Is expanded before anything in the lists.
  Cost best_plan_weight_ = infinite_cost;
  Cost fewest_landmarks_due_ = infinite_cost;
  std::optional<Path> plan_;
  bool exhausted_ = false;
  SearchCounters counters_;
  Work work_ = 0;
  // Scratch space.
  std::vector<Word> state_;
  std::vector<Proposition> holding_;
};

}  // namespace retort::planner
