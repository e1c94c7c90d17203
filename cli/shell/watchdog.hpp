// Ends a stopped command in the two cases where polling the budget is not enough: a reader of files that must
// first free gigabytes, and a write that waits for a pipe which nobody empties.
#pragma once

#include <functional>
#include <mutex>
#include <thread>

#include "cli/output/outputs.hpp"
#include "cli/shell/terminal.hpp"
#include "engine/base/limits/budget.hpp"

namespace retort::cli {

class Watchdog {
 public:
  /// `abandon` runs on the watchdog's thread. It ends the process, or returns and is called again.
  Watchdog(const Budget& budget, const InterruptGuard& interrupt, const Outputs& outputs,
           std::function<void()> abandon);

  /// While one lives, the work may be abandoned.
  class Permit {
   public:
    explicit Permit(Watchdog& watchdog) : watchdog_(watchdog) { watchdog_.permit(true); }
    Permit(const Permit&) = delete;
    Permit& operator=(const Permit&) = delete;
    ~Permit() { watchdog_.permit(false); }

   private:
    Watchdog& watchdog_;
  };

 private:
  void permit(bool may_abandon);
  void watch(const std::stop_token& ended);

  const Budget& budget_;
  const InterruptGuard& interrupt_;
  const Outputs& outputs_;
  std::function<void()> abandon_;
  std::mutex mutex_;
  bool may_abandon_ = false;
  std::jthread thread_;
};

}  // namespace retort::cli
