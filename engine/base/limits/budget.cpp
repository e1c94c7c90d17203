#include "engine/base/limits/budget.hpp"

#include <algorithm>

#include "engine/base/limits/memory.hpp"

namespace retort {

const char* describe(StopReason reason) {
  switch (reason) {
    case StopReason::time: return "the time limit (--timeout)";
    case StopReason::steps: return "the step limit (--max-steps)";
    case StopReason::memory: return "the memory limit (--max-memory)";
    case StopReason::interrupt: return "an interrupt";
    case StopReason::none: break;
  }
  return "no limit";
}

Budget::Budget(const Limits& limits)
    : step_limit_(limits.steps.value_or(UINT64_MAX)),
      memory_limit_(limits.memory ? *limits.memory : default_memory_limit()),
      read_guard_(limits.read_guard) {
  if (limits.seconds || limits.memory != no_limits.memory || limits.whole != nullptr)
    watcher_ = std::thread([this, limits] { watch(limits); });
}

Budget::~Budget() {
  {
    const std::scoped_lock lock(mutex_);
    finished_ = true;
  }
  finishing_.notify_one();
  if (watcher_.joinable()) watcher_.join();
}

void Budget::stop(StopReason reason) {
  StopReason running = StopReason::none;
  reason_.compare_exchange_strong(running, reason);
}

std::uint64_t Budget::steps_left() const {
  return step_limit_ - std::min(step_limit_, steps());
}

bool Budget::allows_step() {
  if (steps_left() == 0) stop(StopReason::steps);
  return !stopped();
}

void Budget::reserve(std::uint64_t bytes) {
  constexpr std::uint64_t too_small_to_ask = 1 << 20;
  if (bytes < too_small_to_ask) return;
  if (bytes <= memory_limit_ && resident_memory() <= memory_limit_ - bytes) return;
  stop(StopReason::memory);
  check();
}

double Budget::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Budget::enter_phase(const char* activity, const char* unit) {
  activity_ = activity;
  unit_ = unit;
}

void Budget::watch(const Limits& limits) {
  constexpr std::chrono::milliseconds tick(10);  // A twentieth of the time in which a stop is promised.
  std::unique_lock lock(mutex_);
  while (!finishing_.wait_for(lock, tick, [this] { return finished_; })) {
    if (limits.whole != nullptr && limits.whole->stopped()) stop(limits.whole->reason());
    if (limits.seconds && seconds() >= *limits.seconds) stop(StopReason::time);
    if (resident_memory() > memory_limit_) stop(StopReason::memory);
  }
}

}  // namespace retort
