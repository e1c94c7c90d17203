// Which statement of a goal to work on, and which rules apply to it.
#pragma once

#include <vector>

#include "engine/calculi/calculi.hpp"
#include "engine/calculi/linear_axioms.hpp"
#include "engine/calculi/step.hpp"

namespace retort::calculi {

/// All the ways to transform one statement. To try them all loses no solution (Lemma 7.5).
struct Selection {
  std::vector<Move> moves;  ///< None if the goal is solved, or only waits.
  bool simplifies = false;  ///< There is one move, and it applies no defining rule and no axiom.
};

/// Failure rules come first, then any statement with one applicable rule, then the leftmost statement that
/// needs work. LNCEC's variable elimination starts when nothing else applies.
class Selector {
 public:
  Selector(const Program& program, Calculus calculus, const Budget& budget)
      : program_(program), axioms_(program), calculus_(calculus), budget_(budget) {}

  Selection select(const AdmissibleGoal& goal) const;

 private:
  const Program& program_;
  LinearAxioms axioms_;
  Calculus calculus_;
  const Budget& budget_;
};

}  // namespace retort::calculi
