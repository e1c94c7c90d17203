// Landmarks: conditions that every plan makes true at some point. The landmark-count heuristic of LAMA
// (Richter and Westphal, 2010) counts those that the path to a state has not met, or must meet again. It is
// not admissible, and it finds no dead end.
#pragma once

#include <vector>

#include "planner/heuristics/heuristic.hpp"
#include "planner/heuristics/relaxation.hpp"

namespace retort::planner {

struct Landmarks {
  /// By landmark: it holds where one of these does.
  Rows<Proposition> alternatives;
  /// By landmark: those that hold just before it first does.
  Rows<std::uint32_t> needs;
  /// By landmark: the goals that achieving it undoes.
  Rows<std::uint32_t> undoes;
  /// The first landmarks are the goal's propositions.
  std::size_t goals = 0;

  std::size_t size() const { return alternatives.size(); }
};

Landmarks find_landmarks(const Relaxation& relaxation, const Budget& budget);

std::unique_ptr<Heuristic> make_landmark_count(const Relaxation& relaxation, const Landmarks& landmarks);

}  // namespace retort::planner
