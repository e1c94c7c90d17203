#include "cli/shell/terminal.hpp"

#include <atomic>
#include <csignal>
#include <cstdio>

#include <fmt/core.h>
#include <unistd.h>

#include "cli/shell/command.hpp"
#include "engine/source/width.hpp"

namespace retort::cli {
namespace {

// A signal handler has no other way to find its budget.
std::atomic<InterruptGuard*> innermost_guard = nullptr;

}  // namespace

Progress::Progress(const Budget& budget) : budget_(budget) {
  if (isatty(STDERR_FILENO) != 0) thread_ = std::thread([this] { draw_until_ended(); });
}

Progress::~Progress() {
  end();
}

void Progress::clear() {
  const std::scoped_lock lock(mutex_);
  if (drawn_) std::fputs("\r\x1b[K", stderr);
  drawn_ = false;
}

void Progress::show(std::string text) {
  const std::scoped_lock lock(mutex_);
  text_ = std::move(text);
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

void Progress::draw_until_ended() {
  std::unique_lock lock(mutex_);
  auto pause = std::chrono::milliseconds(1000);
  while (!ending_.wait_for(lock, pause, [this] { return ended_; })) {
    const std::string line =
        !text_.empty() ? text_
                       : fmt::format("{}: {} {}, {:.0f} s, {} MB", budget_.activity(), budget_.steps(),
                                     budget_.unit(), budget_.seconds(), resident_memory() >> 20);
    std::fputs(fmt::format("\r{}\x1b[K", line).c_str(), stderr);
    drawn_ = true;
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

void InterruptGuard::on_interrupt(int /*signal*/) {
  InterruptGuard* guard = innermost_guard.load();
  if (guard == nullptr) _exit(static_cast<int>(ExitCode::interrupted));
  guard->budget_.stop(StopReason::interrupt);
  for (; guard != nullptr; guard = guard->outer_) guard->has_caught_ = true;
}

}  // namespace retort::cli
