#include "cli/shell/terminal.hpp"

#include <csignal>
#include <cstdio>

#include <fmt/format.h>
#include <unistd.h>

#include "cli/options/command.hpp"
#include "engine/base/limits/memory.hpp"
#include "engine/base/source/width.hpp"

namespace retort::cli {
namespace {

// A signal handler has no other way to find its budget.
std::atomic<InterruptGuard*> innermost_guard = nullptr;

}  // namespace

Progress::~Progress() {
  end();
}

void Progress::clear() {
  const std::scoped_lock lock(mutex_);
  if (drawn_) std::fputs("\r\x1b[K", stderr);
  drawn_ = false;
}

void Progress::follow(const Budget& budget) {
  if (isatty(STDERR_FILENO) != 0) thread_ = std::thread([this, &budget] { draw_until_ended(budget); });
}

void Progress::show(std::string_view text) {
  const std::scoped_lock lock(mutex_);
  if (isatty(STDERR_FILENO) != 0) draw(text);
}

void Progress::end() {
  {
    const std::scoped_lock lock(mutex_);
    ended_ = true;
  }
  ending_.notify_one();
  if (thread_.joinable()) thread_.join();
  clear();
}

void Progress::draw(std::string_view line) {
  std::fputs(fmt::format("\r{}\x1b[K", line).c_str(), stderr);
  drawn_ = true;
}

void Progress::draw_until_ended(const Budget& budget) {
  std::unique_lock lock(mutex_);
  auto pause = std::chrono::milliseconds(1000);
  while (!ending_.wait_for(lock, pause, [this] { return ended_; })) {
    draw(fmt::format("{}: {} {}, {:.0f} s, {} MB", budget.activity(), budget.steps(), budget.unit(),
                     budget.seconds(), resident_memory() >> 20));
    pause = std::chrono::milliseconds(200);
  }
}

void print_message(std::string_view text) {
  std::fputs(printable(text, U"\n\t").c_str(), stderr);
}

InterruptGuard::InterruptGuard(Budget& budget) : budget_(budget), outer_(innermost_guard.exchange(this)) {
  struct sigaction action{};
  action.sa_handler = on_interrupt;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

InterruptGuard::~InterruptGuard() {
  innermost_guard = outer_;
}

void InterruptGuard::on_interrupt(int signal) {
  InterruptGuard* guard = innermost_guard.load();
  if (guard == nullptr) _exit(static_cast<int>(ExitCode::interrupted));
  // Any thread may get the signal, but only the guarded one may be waiting for input, which it must end.
  if (pthread_equal(pthread_self(), guard->thread_) == 0) {
    pthread_kill(guard->thread_, signal);
    return;
  }
  guard->budget_.stop(StopReason::interrupt);
  for (; guard != nullptr; guard = guard->outer_) guard->has_caught_ = true;
}

}  // namespace retort::cli
