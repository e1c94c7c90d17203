// Parsers and checkers recurse as deep as their input nests, up to fixed limits that assume a stack of the
// usual size. This gives them one where `ulimit -s` or the library's caller does not.
#pragma once

#include <cstddef>
#include <functional>

#include <pthread.h>

namespace retort {

/// Linux's default, on which the limits on nesting are tested.
constexpr std::size_t full_stack_bytes = std::size_t{8} << 20;

/// Like `std::jthread`, whose stack is only as large as `ulimit -s` says.
class FullStackThread {
 public:
  /// Throws `std::system_error` if the system refuses the thread. `work` must not throw.
  explicit FullStackThread(std::function<void()> work);
  FullStackThread(const FullStackThread&) = delete;
  FullStackThread& operator=(const FullStackThread&) = delete;
  ~FullStackThread();

 private:
  std::function<void()> work_;
  pthread_t thread_{};
};

/// Runs a function on the thread that called `with_full_stack`, waits, and throws what it threw.
using OnCaller = std::function<void(const std::function<void()>&)>;

/// Runs the work on this thread if most of a full stack is free, and else on a new one while this one waits.
/// Throws what the work threw.
void with_full_stack(const std::function<void(const OnCaller&)>& work);

}  // namespace retort
