#include "cli/repl/interruption.hpp"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <csignal>
#include <mutex>

namespace retort::cli {

Interruption::Interruption(Budget& budget) : guard_(budget) {
  std::signal(SIGTERM, SIG_DFL);
}

Deadline::Deadline(Budget& budget, std::optional<double> seconds) {
  if (!seconds) return;
  constexpr double longest_wait = 1e9;  // More would overflow the clock.
  const std::chrono::duration<double> wait(std::min(*seconds, longest_wait));
  timer_ = std::jthread([&budget, wait](const std::stop_token& ended) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_for(lock, ended, wait, [] { return false; });
    if (!ended.stop_requested()) budget.stop(StopReason::time);
  });
}

}  // namespace retort::cli
