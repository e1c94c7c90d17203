// Threads of one job's own, for where TBB's cannot serve. They sleep between runs and end with the pool.
#pragma once

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <functional>
#include <mutex>

#include "engine/base/threads/call_stack.hpp"

namespace retort {

class ThreadPool {
 public:
  ~ThreadPool();

  /// Starts threads until there are `count`, or the system refuses one. Returns how many there are.
  std::size_t grow_to(std::size_t count);
  /// Runs the loop here, and on up to `copies - 1` threads that wake before it ends here. So each copy must
  /// take work from a common store until none is left. It must not throw.
  void run_copies(std::size_t copies, const std::function<void()>& loop);

 private:
  void serve();

  std::mutex mutex_;
  std::condition_variable offered_;
  std::condition_variable finished_;
  const std::function<void()>* loop_ = nullptr;  // Null between runs.
  std::size_t vacancies_ = 0;
  std::size_t running_ = 0;
  bool is_ending_ = false;
  std::deque<FullStackThread> threads_;  // Last, so that they are joined while the rest is alive.
};

}  // namespace retort
