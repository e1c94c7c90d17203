// Systematic pattern selection by saturated cost partitioning (Seipp, 2019): small patterns first, keeping
// each that still finds some cost after those before it have taken what they need. Any selection gives an
// admissible bound.
#pragma once

#include <queue>
#include <set>
#include <vector>

#include "planner/heuristics/pattern_databases/projection.hpp"

namespace retort::planner {

class PatternSelection {
 public:
  PatternSelection(const Encoding& encoding, const Budget& budget);

  /// Goes on for about this much work, and returns the projections that it found useful.
  std::vector<Projection> select(Work allowance);
  Work work() const { return work_ + projector_.work(); }

 private:
  struct Candidate {
    double rank;
    const Pattern* pattern;

    bool operator<(const Candidate& other) const {
      return std::tie(other.rank, *other.pattern) < std::tie(rank, *pattern);
    }
  };

  void link_variables();
  void propose(Pattern pattern, double handicap);
  void propose_extensions(const Pattern& pattern, double handicap);
  bool takes_costs(const Projection& projection, std::vector<Cost>& costs);

  const Encoding& encoding_;
  const Budget& budget_;
  Projector projector_;
  /// By variable: those that its changes depend on, and the goal variables whose changes depend on it.
  std::vector<std::vector<VariableId>> neighbours_;
  std::set<Pattern> proposed_;
  std::priority_queue<Candidate> candidates_;
  CostQueue queue_;
  Work work_ = 0;
};

}  // namespace retort::planner
