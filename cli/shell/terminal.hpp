// Standard error: messages, and the progress line that shows on a terminal once work passes a second.
#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <string_view>
#include <thread>

#include <pthread.h>

#include "engine/base/limits/budget.hpp"

namespace retort::cli {

class Progress {
 public:
  ~Progress();

  /// From now on a thread shows the budget's activity and steps.
  void follow(const Budget& budget);
  /// Shows this text instead, at once.
  void show(std::string_view text);
  /// Takes the line off the screen, so that something else can be printed. One that follows a budget comes
  /// back by itself.
  void clear();
  void end();

 private:
  void draw(std::string_view line);
  void draw_until_ended(const Budget& budget);

  std::mutex mutex_;
  std::condition_variable ending_;
  bool ended_ = false;
  bool drawn_ = false;
  std::thread thread_;
};

/// Writes to standard error. Control characters from users' files are shown, not obeyed.
void print_message(std::string_view text);

/// While it lives, Ctrl-C stops the budget in place of the process.
class InterruptGuard {
 public:
  explicit InterruptGuard(Budget& budget);
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  ~InterruptGuard();

  /// The budget knows only the first reason to stop, which may be another.
  bool has_caught() const { return has_caught_; }

 private:
  static void on_interrupt(int signal);

  Budget& budget_;
  std::atomic<bool> has_caught_ = false;
  pthread_t thread_ = pthread_self();
  InterruptGuard* outer_;
};

}  // namespace retort::cli
