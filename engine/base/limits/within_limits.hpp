// Inside an engine a limit is an exception; to the caller it is part of the result.
#pragma once

#include <new>
#include <system_error>

#include "engine/base/limits/budget.hpp"

namespace retort {

/// Runs the job, and says whether it came to its end. If not, the budget has the reason.
template <typename Job>
bool within_limits(Budget& budget, const Job& job) {
  try {
    job();
    return true;
  } catch (const Stopped& stopped) {
    budget.stop(stopped.reason);
  } catch (const std::bad_alloc&) {
    budget.stop(StopReason::memory);
  } catch (const std::system_error& fault) {
    // There was no room for a thread's stack.
    if (fault.code() != std::errc::resource_unavailable_try_again) throw;
    budget.stop(StopReason::memory);
  }
  return false;
}

}  // namespace retort
