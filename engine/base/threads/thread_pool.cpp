#include "engine/base/threads/thread_pool.hpp"

#include <exception>

namespace retort {

ThreadPool::~ThreadPool() {
  const std::scoped_lock lock(mutex_);
  is_ending_ = true;
  offered_.notify_all();
}

std::size_t ThreadPool::grow_to(std::size_t count) {
  try {
    while (threads_.size() < count) threads_.emplace_back([this] { serve(); });
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch)
    // Fewer threads give the same result, only later.
  }
  return threads_.size();
}

void ThreadPool::run_copies(std::size_t copies, const std::function<void()>& loop) {
  std::unique_lock lock(mutex_);
  if (loop_ != nullptr) {  // A task of the current run has called.
    lock.unlock();
    return loop();
  }
  grow_to(copies - 1);
  loop_ = &loop;
  vacancies_ = copies - 1;
  lock.unlock();
  offered_.notify_one();
  loop();
  lock.lock();
  vacancies_ = 0;
  finished_.wait(lock, [this] { return running_ == 0; });
  loop_ = nullptr;
}

// Each thread wakes the next, so a short run does not pay for waking them all.
void ThreadPool::serve() {
  std::unique_lock lock(mutex_);
  while (true) {
    offered_.wait(lock, [this] { return vacancies_ > 0 || is_ending_; });
    if (is_ending_) return;
    const std::function<void()>& loop = *loop_;
    const bool wants_more = --vacancies_ > 0;
    ++running_;
    lock.unlock();
    if (wants_more) offered_.notify_one();
    loop();
    lock.lock();
    if (--running_ == 0) finished_.notify_one();
  }
}

}  // namespace retort
