// How much time, memory and work a job may use, and the flag that tells every loop to stop.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <mutex>
#include <optional>
#include <thread>

namespace retort {

class Budget;
class ReadGuard;

enum class StopReason : std::uint8_t { none, time, steps, memory, interrupt };

/// "the time limit (--timeout)", and so on.
const char* describe(StopReason reason);

/// Thrown by work that has nothing to show when it is stopped.
struct Stopped : std::exception {
  explicit Stopped(StopReason why) : reason(why) {}
  const char* what() const noexcept override { return describe(reason); }
  StopReason reason;
};

struct Limits {
  std::optional<double> seconds;
  std::optional<std::uint64_t> steps;
  /// Resident bytes of the whole process. The default is three quarters of what the machine allows it.
  std::optional<std::uint64_t> memory;
  /// Says which files may not be read. It must outlive the job.
  ReadGuard* read_guard = nullptr;
  /// For a part of a job that has limits of its own. It stops when the whole does, which must outlive it.
  const Budget* whole = nullptr;
};

/// Not even on memory. Such a budget has nothing to watch, and starts no thread.
constexpr Limits no_limits{.memory = UINT64_MAX};

/// A thread watches the clock and the memory, so asking `stopped()` is one load. Safe to share.
class Budget {
 public:
  explicit Budget(const Limits& limits = {});
  ~Budget();

  bool stopped() const { return reason() != StopReason::none; }
  /// Stopped by the clock, the memory or the user, so that what follows must be quick. The step limit gives
  /// the same output every time, and leaves time for all of it.
  bool must_hurry() const { return stopped() && reason() != StopReason::steps; }
  StopReason reason() const { return reason_.load(std::memory_order_relaxed); }
  void check() const {
    if (stopped()) throw Stopped(reason());
  }
  /// The first reason stays. A signal handler may call this.
  void stop(StopReason reason);

  /// Counts work that is done. Hot loops count locally, up to `steps_left()`, and report in batches.
  void spend(std::uint64_t steps) { steps_.fetch_add(steps, std::memory_order_relaxed); }
  std::uint64_t steps() const { return steps_.load(std::memory_order_relaxed); }
  std::uint64_t steps_left() const;
  /// Asked when there is more to do: false if stopped, which it is from now on if no step is left.
  bool allows_step();
  /// Counts one step that is about to be taken, or throws `Stopped` if none is allowed.
  void take_step() {
    if (!allows_step()) check();
    spend(1);
  }

  /// Call before one large allocation: stops and throws if it would pass the memory limit.
  void reserve(std::uint64_t bytes);
  std::uint64_t memory_limit() const { return memory_limit_; }
  double seconds() const;
  /// Null if any file may be read.
  ReadGuard* read_guard() const { return read_guard_; }

  /// What the progress line shows. Both are string literals, such as "searching" and "states".
  void enter_phase(const char* activity, const char* unit = "steps");
  const char* activity() const { return activity_.load(); }
  const char* unit() const { return unit_.load(); }

 private:
  void watch(const Limits& limits);

  const std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  const std::uint64_t step_limit_;
  const std::uint64_t memory_limit_;
  ReadGuard* const read_guard_;
  std::atomic<StopReason> reason_ = StopReason::none;
  std::atomic<const char*> activity_ = "reading";
  std::atomic<const char*> unit_ = "steps";
  alignas(64) std::atomic<std::uint64_t> steps_ = 0;
  std::mutex mutex_;
  std::condition_variable finishing_;
  bool finished_ = false;
  std::thread watcher_;
};

}  // namespace retort
