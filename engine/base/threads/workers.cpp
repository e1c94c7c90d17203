#include "engine/base/threads/workers.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <optional>
#include <thread>
#include <vector>

#include <sched.h>

#ifndef RETORT_PLAIN_THREADS
#include <tbb/global_control.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>
#endif

#include "engine/base/limits/control_groups.hpp"
#include "engine/base/threads/thread_pool.hpp"

namespace retort {
namespace {

std::size_t usable_cores() {
  cpu_set_t allowed;
  const std::size_t cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                                ? CPU_COUNT(&allowed)
                                : std::max(1U, std::thread::hardware_concurrency());
  return std::min(cores, ControlGroups::of_this_process().core_limit().value_or(cores));
}

}  // namespace

#ifdef RETORT_PLAIN_THREADS

struct Workers::Pool : ThreadPool {
  explicit Pool(std::size_t /*count*/) {}
};

#else

// TBB's allowance of threads, by default the number of cores, belongs to the whole process, and the smallest
// that anybody sets is the one that holds. So it is only read here. A job that wants more starts its own,
// as it does if the host has made the stacks of TBB's threads small.
struct Workers::Pool {
  explicit Pool(std::size_t count) {
    using Settings = tbb::global_control;
    constexpr std::size_t tbb_default_stack_bytes = std::size_t{4} << 20;
    if (count > Settings::active_value(Settings::max_allowed_parallelism) ||
        Settings::active_value(Settings::thread_stack_size) < tbb_default_stack_bytes)
      return;
    // TBB ends the process if the system refuses it a thread, so they are tried first.
    const std::size_t helpers = ThreadPool().grow_to(count - 1);
    arena_.emplace(static_cast<int>(helpers + 1));
  }

  void run_copies(std::size_t copies, const std::function<void()>& loop) {
    if (!arena_) return own_threads_.run_copies(copies, loop);
    arena_->execute([&] {
      tbb::task_group group;
      for (std::size_t i = 1; i < copies; ++i) group.run(loop);
      group.run_and_wait(loop);
    });
  }

 private:
  std::optional<tbb::task_arena> arena_;
  ThreadPool own_threads_;
};

#endif

Workers::Workers(std::size_t count) : count_(count != 0 ? count : usable_cores()) {}

Workers::~Workers() = default;

void Workers::run(std::size_t tasks, const std::function<void(std::size_t)>& work) {
  if (tasks <= 1 || count_ == 1) {
    for (std::size_t task = 0; task < tasks; ++task) work(task);
    return;
  }
  if (!pool_) pool_ = std::make_unique<Pool>(count_);
  std::vector<std::exception_ptr> failures(tasks);
  std::atomic<std::size_t> next = 0;
  pool_->run_copies(std::min(tasks, count_), [&] {
    for (std::size_t task = next++; task < tasks; task = next++) {
      try {
        work(task);
      } catch (...) {
        failures[task] = std::current_exception();
      }
    }
  });
  for (const std::exception_ptr& failure : failures)
    if (failure) std::rethrow_exception(failure);
}

}  // namespace retort
