// Landmarks: conditions that every plan makes true at some point, and how many a path has still to meet.
#pragma once

#include <span>
#include <vector>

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

class LandmarkCount {
 public:
  LandmarkCount(const Landmarks& landmarks, std::size_t propositions);

  /// The size of a set of landmarks, which has a bit for each.
  std::size_t words() const { return due_.size(); }

  /// Adds those that hold in a state to the set that the path to it has met.
  void meet(std::span<const Proposition> holding, Word* met);
  /// After `meet`: how many are not met, or are needed again.
  Cost count_due(const Word* met);

 private:
  const Landmarks& landmarks_;
  Rows<std::uint32_t> landmarks_of_;
  std::vector<Word> true_;
  std::vector<Word> due_;
};

}  // namespace retort::planner
