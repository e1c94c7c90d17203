#include "engine/limits/workers.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <latch>
#include <thread>
#include <vector>

#include <sched.h>

#ifndef RETORT_PLAIN_THREADS
#include <tbb/global_control.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>
#endif

namespace retort {

#ifdef RETORT_PLAIN_THREADS

struct Workers::Pool {
  explicit Pool(std::size_t count) : threads_(count) {}

  void run_copies(std::size_t copies, const std::function<void()>& loop) const {
    std::vector<std::jthread> threads;
    for (std::size_t i = 1; i < std::min(copies, threads_); ++i) threads.emplace_back(loop);
    loop();
  }

 private:
  std::size_t threads_;
};

#else

struct Workers::Pool {
  explicit Pool(std::size_t count)
      : allowance(tbb::global_control::max_allowed_parallelism, count), arena(static_cast<int>(count)) {}

  void run_copies(std::size_t copies, const std::function<void()>& loop) {
    arena.execute([&] {
      tbb::task_group group;
      for (std::size_t i = 1; i < copies; ++i) group.run(loop);
      group.run_and_wait(loop);
    });
  }

  tbb::global_control allowance;  // Without it TBB starts no more threads than there are cores.
  tbb::task_arena arena;
};

#endif

namespace {

std::size_t usable_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
  return std::max(1U, std::thread::hardware_concurrency());
}

/// TBB ends the process if the system refuses it a thread. Fewer threads give the same result, only later.
std::size_t threads_that_start(std::size_t wanted) {
  std::latch counted(1);
  std::vector<std::jthread> threads;
  threads.reserve(wanted);
  try {
    while (threads.size() + 1 < wanted) threads.emplace_back([&] { counted.wait(); });
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch)
  }
  counted.count_down();
  return threads.size() + 1;
}

}  // namespace

Workers::Workers(std::size_t count) : count_(count != 0 ? count : usable_cores()) {}

Workers::~Workers() = default;

void Workers::run(std::size_t tasks, const std::function<void(std::size_t)>& work) {
  if (tasks <= 1 || count_ == 1) {
    for (std::size_t task = 0; task < tasks; ++task) work(task);
    return;
  }
  if (!pool_) pool_ = std::make_unique<Pool>(threads_that_start(count_));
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
