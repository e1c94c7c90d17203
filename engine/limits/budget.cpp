#include "engine/limits/budget.hpp"

#include <algorithm>
#include <fstream>
#include <limits>
#include <string>

#include <sys/resource.h>
#include <unistd.h>

namespace retort {
namespace {

constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

std::uint64_t default_memory_limit() {
  std::uint64_t available = sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
  for (const char* path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"})
    if (std::uint64_t bytes = 0; std::ifstream(path) >> bytes) available = std::min(available, bytes);
  // Work that is stopped in time can show what it has, which it may not after a refused allocation.
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA})
    if (rlimit limit{}; getrlimit(resource, &limit) == 0)
      available = std::min<std::uint64_t>(available, limit.rlim_cur);
  return available / 4 * 3;
}

}  // namespace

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
    : step_limit_(limits.steps.value_or(unlimited)),
      memory_limit_(limits.memory ? *limits.memory : default_memory_limit()),
      watcher_([this, time_limit = limits.seconds] { watch(time_limit); }) {}

Budget::~Budget() {
  {
    const std::scoped_lock lock(mutex_);
    finished_ = true;
  }
  finishing_.notify_one();
  watcher_.join();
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

void Budget::watch(std::optional<double> time_limit) {
  std::unique_lock lock(mutex_);
  while (!finishing_.wait_for(lock, std::chrono::milliseconds(10), [this] { return finished_; })) {
    if (time_limit && seconds() >= *time_limit) stop(StopReason::time);
    try {
      if (resident_memory() > memory_limit_) stop(StopReason::memory);
    } catch (const std::bad_alloc&) {
      stop(StopReason::memory);
    }
  }
}

std::uint64_t resident_memory(std::optional<int> process) {
  std::uint64_t mapped_pages = 0;
  std::uint64_t resident_pages = 0;
  std::ifstream("/proc/" + (process ? std::to_string(*process) : "self") + "/statm") >> mapped_pages >>
      resident_pages;
  return resident_pages * sysconf(_SC_PAGESIZE);
}

std::uint64_t peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::uint64_t>(usage.ru_maxrss) * 1024;
}

}  // namespace retort
