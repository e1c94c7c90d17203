// Decides when a search is worth sharing among threads. It goes by counts and never by the clock, so that a
// run can be repeated.
#pragma once

#include <algorithm>
#include <cstddef>

#include "theories/reactions/compiler/columns/globals.hpp"

namespace retort::compiled {

/// What the drivers of one kernel have cost of late. *Effort* is rows tried and functions called.
class CostModel {
 public:
  explicit CostModel(double estimate) : effort_(estimate) {}

  double effort_of_one() const { return effort_ / drivers_; }
  /// How many drivers take about this effort, from 1 to `most`.
  std::size_t drivers_for(double effort, std::size_t most) const {
    return static_cast<std::size_t>(std::clamp(effort / effort_of_one(), 1.0, static_cast<double>(most)));
  }

  /// Firing is not shared, so it must be the lesser part.
  bool is_worth_sharing(std::size_t drivers) const {
    return rest_ <= 0 && drivers > 1 && effort_of_one() * static_cast<double>(drivers) >= least_shared &&
           3 * fired_ <= effort_;
  }

  void note(std::size_t drivers, Word effort, Word fired) {
    const double kept = std::min(1.0, memory / effort_);
    drivers_ = drivers_ * kept + static_cast<double>(drivers);
    effort_ = effort_ * kept + static_cast<double>(effort + 1);
    fired_ = fired_ * kept + static_cast<double>(fired);
    rest_ -= static_cast<double>(effort);
  }

  /// After a shared batch. Each disappointment in a row doubles the work that is done alone before the next
  /// try.
  void note_sharing(bool paid, Word effort) {
    patience_ = paid ? 0.5 : 2 * patience_;
    rest_ = paid ? 0 : patience_ * static_cast<double>(effort);
  }

 private:
  static constexpr double least_shared = 1 << 16;
  static constexpr double memory = 1 << 18;  // Older effort than this is forgotten.

  double drivers_ = 1;
  double effort_;
  double fired_ = 0;
  double rest_ = 1 << 19;  // A short run starts no thread.
  double patience_ = 0.5;
};

}  // namespace retort::compiled
