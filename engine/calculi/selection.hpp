// Which statement of a goal to work on, and which steps to take on it.
#pragma once

#include <vector>

#include "engine/calculi/step.hpp"

namespace retort::calculi {

/// All the ways to transform one statement. To try them all loses no solution (Lemma 7.5).
struct Selection {
  std::vector<Move> moves;  ///< None if the goal is solved, only waits, or is refuted.
  bool simplifies = false;  ///< There is one move, and it applies no defining rule and no axiom.
  bool refutes = false;     ///< A statement has no solution, though no failure rule says so.
};

/// Failure rules come first, then any statement that can be simplified, then the leftmost statement that
/// needs work, or the suspension that it needs first.
Selection select(const AdmissibleGoal& goal, Setting& setting);

}  // namespace retort::calculi
