#include "cli/shell/watchdog.hpp"

#include <chrono>
#include <condition_variable>
#include <utility>

#include <unistd.h>

#include "cli/options/command.hpp"

namespace retort::cli {
namespace {

constexpr std::chrono::milliseconds tick(10);
/// The work has this long to end by itself, and to show its warnings.
constexpr int ticks_of_grace = 3;
/// After Ctrl-C, a reader that takes nothing for this long is given up.
constexpr int ticks_of_patience = 15;

}  // namespace

Watchdog::Watchdog(const Budget& budget, const InterruptGuard& interrupt, const Outputs& outputs,
                   std::function<void()> abandon)
    : budget_(budget),
      interrupt_(interrupt),
      outputs_(outputs),
      abandon_(std::move(abandon)),
      thread_([this](const std::stop_token& ended) { watch(ended); }) {}

void Watchdog::permit(bool may_abandon) {
  const std::scoped_lock lock(mutex_);
  may_abandon_ = may_abandon;
}

void Watchdog::watch(const std::stop_token& ended) {
  std::condition_variable_any ending;
  std::unique_lock lock(mutex_);
  std::int64_t late = 0;
  int stalled = 0;
  std::uint64_t waited_for = 0;
  while (!ending.wait_for(lock, ended, tick, [&] { return ended.stop_requested(); })) {
    if (budget_.must_hurry() && ++late >= ticks_of_grace && may_abandon_) abandon_();
    if (!interrupt_.has_caught()) continue;
    const std::uint64_t write = outputs_.write_in_progress();
    stalled = write != 0 && write == waited_for ? stalled + 1 : 0;
    waited_for = write;
    if (stalled == ticks_of_patience) _exit(static_cast<int>(ExitCode::interrupted));
  }
}

}  // namespace retort::cli
