// Lets a budget stop work on one huge term, and leaves work on an ordinary one to finish.
#pragma once

#include <cstddef>

#include "engine/base/limits/budget.hpp"

namespace retort {

/// A result that was found before a stop must still be put in order and printed. So work goes on for a few
/// milliseconds' worth after one, and to its end after the step limit, which says nothing about time.
class Poller {
 public:
  /// The work that may follow a stop. One unit is about one part of a term.
  static constexpr std::size_t grace = 1 << 16;

  /// Never stops.
  Poller() = default;
  Poller(const Budget& budget) : budget_(&budget) {}

  /// Throws `Stopped` once the grace is used up.
  void poll(std::size_t work = 1) {
    if (budget_ == nullptr || !budget_->stopped()) [[likely]]
      return;
    late_work_ += work;
    if (late_work_ > grace && budget_->reason() != StopReason::steps) budget_->check();
  }

 private:
  const Budget* budget_ = nullptr;
  std::size_t late_work_ = 0;
};

}  // namespace retort
