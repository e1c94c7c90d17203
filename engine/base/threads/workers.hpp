// The one door to threads. Behind it is TBB, or plain threads where more are wanted than TBB allows, and in
// the ThreadSanitizer build.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace retort {

class Workers {
 public:
  /// 0 means one for each core that the process may use. No thread starts until there is work for two.
  explicit Workers(std::size_t count = 0);
  ~Workers();

  std::size_t count() const { return count_; }

  /// Calls `work(task)` for each task below `tasks`, and waits. An exception is thrown on, the lowest
  /// task's if there are several. Tasks may run in any order or in turn, so none may wait for another;
  /// give each its own scratch space and merge in task order, and the result is repeatable.
  void run(std::size_t tasks, const std::function<void(std::size_t task)>& work);

 private:
  struct Pool;
  std::size_t count_;
  std::unique_ptr<Pool> pool_;
};

}  // namespace retort
