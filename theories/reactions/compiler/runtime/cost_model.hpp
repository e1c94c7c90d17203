// Predicts the effort of a kernel from a moving average of its last batches, and so decides when a search is
// worth sharing among threads. It goes by counts and never by the clock, so that a run can be repeated.
#pragma once

#include <algorithm>
#include <cstddef>

#include "theories/reactions/compiler/columns/globals.hpp"
#include "theories/reactions/tuning.hpp"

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

  bool is_worth_sharing(std::size_t drivers) const {
    return rest_ <= 0 && drivers > 1 &&
           effort_of_one() * static_cast<double>(drivers) >= tuning::least_shared_effort &&
           tuning::least_effort_per_firing * fired_ <= effort_;
  }

  void note(std::size_t drivers, Word effort, Word fired) {
    const double kept = std::min(1.0, tuning::remembered_effort / effort_);
    drivers_ = drivers_ * kept + static_cast<double>(drivers);
    effort_ = effort_ * kept + static_cast<double>(effort + 1);
    fired_ = fired_ * kept + static_cast<double>(fired);
    rest_ -= static_cast<double>(effort);
  }

  /// After a shared batch, in which the threads had the effort `shared` and the one that fires had
  /// `sequential`. This is exponential backoff: each failure in a row doubles the work that is done alone
  /// before the next try.
  void note_sharing(bool succeeded, Word shared, Word sequential) {
    const bool paid = succeeded && static_cast<double>(sequential) <
                                       tuning::most_sequential_share * static_cast<double>(shared);
    rest_ = paid ? 0 : backoff_ * static_cast<double>(shared + sequential);
    backoff_ = paid ? 1 : 2 * backoff_;
  }

 private:
  double drivers_ = 1;
  double effort_;
  double fired_ = 0;
  double rest_ = tuning::effort_before_sharing;  // To be done alone before sharing is tried.
  double backoff_ = 1;
};

}  // namespace retort::compiled
