#include "engine/base/threads/call_stack.hpp"

#include <cassert>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <mutex>
#include <system_error>
#include <utility>

namespace retort {
namespace {

/// The caller's own frames, the environment and thread-local data may take the rest of a full stack.
constexpr std::size_t enough_free_stack = full_stack_bytes / 8 * 7;

struct StackBounds {
  std::uintptr_t lowest = 0;
  std::size_t size = 0;
};

StackBounds bounds_of_this_stack() {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return {};
  void* lowest = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &lowest, &size);
  pthread_attr_destroy(&attributes);
  return {reinterpret_cast<std::uintptr_t>(lowest), size};
}

/// 0 where it is not known, as on a coroutine's stack.
std::size_t free_stack() {
  // For the main thread, finding the bounds reads through /proc/self/maps.
  thread_local const StackBounds bounds = bounds_of_this_stack();
  const std::uintptr_t height = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - bounds.lowest;
  return height < bounds.size ? height : 0;
}

std::exception_ptr failure_of(const std::function<void()>& work) {
  try {
    work();
  } catch (...) {
    return std::current_exception();
  }
  return nullptr;
}

/// Passes calls from the working thread to the one that waits for it. Only one of the two runs at a time.
class CallRelay {
 public:
  void call(const std::function<void()>& function) {
    std::unique_lock lock(mutex_);
    assert(request_ == nullptr);
    request_ = &function;
    changed_.notify_one();
    changed_.wait(lock, [this] { return request_ == nullptr; });
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  }

  void close() {
    const std::scoped_lock lock(mutex_);
    is_closed_ = true;
    changed_.notify_one();
  }

  void serve_until_closed() {
    std::unique_lock lock(mutex_);
    while (true) {
      changed_.wait(lock, [this] { return request_ != nullptr || is_closed_; });
      if (is_closed_) return;
      failure_ = failure_of(*request_);
      request_ = nullptr;
      changed_.notify_one();
    }
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  const std::function<void()>* request_ = nullptr;
  std::exception_ptr failure_;
  bool is_closed_ = false;
};

}  // namespace

FullStackThread::FullStackThread(std::function<void()> work) : work_(std::move(work)) {
  const auto start = [](void* self) -> void* {
    static_cast<FullStackThread*>(self)->work_();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, full_stack_bytes);
  const int refusal = pthread_create(&thread_, &attributes, start, this);
  pthread_attr_destroy(&attributes);
  if (refusal != 0) throw std::system_error(refusal, std::generic_category(), "cannot start a thread");
}

FullStackThread::~FullStackThread() {
  pthread_join(thread_, nullptr);
}

void with_full_stack(const std::function<void(const OnCaller&)>& work) {
  if (free_stack() >= enough_free_stack) return work([](const auto& function) { function(); });
  CallRelay relay;
  std::exception_ptr failure;
  {
    const FullStackThread thread([&] {
      failure = failure_of([&] { work([&](const auto& function) { relay.call(function); }); });
      relay.close();
    });
    relay.serve_until_closed();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace retort
