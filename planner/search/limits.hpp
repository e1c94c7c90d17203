// Inside search a limit is an exception; to the caller it is part of the result.
#pragma once

#include <new>

#include "engine/limits/budget.hpp"

namespace retort::planner {

/// Runs the job, and says whether it came to its end. If not, the budget has the reason.
template <typename Job>
bool within_limits(Budget& budget, const Job& job) {
  try {
    job();
    return true;
  } catch (const Stopped&) {
    return false;
  } catch (const std::bad_alloc&) {
    budget.stop(StopReason::memory);
    return false;
  }
}

}  // namespace retort::planner
