// Where a run is in the program's steps, as a value that a search over all runs can compare.
#pragma once

#include <compare>
#include <functional>
#include <vector>

#include "engine/base/limits/budget.hpp"
#include "gamma/input/description.hpp"

namespace retort::gamma {

class Place {
 public:
  /// Before the first step.
  explicit Place(const std::vector<Step>& steps) : frames_{{&steps}} {}

  /// Enters, repeats and leaves loops until it is at a stage or at the end. `multiset` gives a number that
  /// is the same for equal multisets.
  void move_to_stage(const std::function<std::size_t()>& multiset, const Budget& budget);
  bool is_end() const { return frames_.empty(); }
  std::size_t stage() const { return *frames_.back().step().stage; }
  /// Just after that stage.
  Place next() const;

  auto operator<=>(const Place&) const = default;

 private:
  struct Frame {
    const std::vector<Step>* steps;
    std::size_t index = 0;
    std::uint64_t mark =
        0;  // In a loop: the passes that are done, or the multiset with which this one began.

    const Step& step() const { return (*steps)[index]; }
    auto operator<=>(const Frame&) const = default;
  };

  std::vector<Frame> frames_;
};

}  // namespace retort::gamma
