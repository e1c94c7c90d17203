#include "cli/output/output.hpp"

#include <algorithm>
#include <chrono>
#include <thread>
#include <utility>

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>

#include "engine/base/source/diagnostic.hpp"

namespace retort::cli {
namespace {

constexpr std::size_t buffer_bytes = 1 << 16;

}  // namespace

template <typename Calls>
void Output::attempt(const Calls& calls) {
  try {
    calls();
  } catch (const std::system_error& failure) {
    buffer_.clear();
    refuse({}, fmt::format("cannot write {}: {}", path_ == "-" ? "to standard output" : "'" + path_ + "'",
                           failure.code().message()));
  }
}

Output::Output(std::string path) : path_(std::move(path)) {
  attempt([&] { destination_ = destination_of(path_); });
}

void Output::open(const Budget& budget) {
  attempt([&] {
    switch (destination_.kind) {
      case Destination::Kind::inherited: descriptor_ = destination_.descriptor; break;
      case Destination::Kind::stream: open_stream(budget); break;
      case Destination::Kind::file: descriptor_ = draft_.emplace(destination_.target).descriptor(); break;
    }
  });
}

// Without O_NONBLOCK, opening a named pipe would wait for its reader out of the budget's reach.
void Output::open_stream(const Budget& budget) {
  constexpr std::chrono::milliseconds between_tries(5);
  const mode_t mode = destination_.status ? destination_.status->st_mode : 0;
  const int flags = O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC | (S_ISREG(mode) ? O_APPEND : 0);
  int opened = -1;
  while ((opened = ::open(destination_.target.c_str(), flags)) < 0) {
    if (errno != ENXIO || !S_ISFIFO(mode)) throw_system_error();
    budget.check();
    std::this_thread::sleep_for(between_tries);
  }
  stream_ = Descriptor(opened);
  descriptor_ = opened;
}

void Output::write(std::string_view text) {
  if (buffer_.size() + text.size() >= buffer_bytes) flush();
  if (text.size() >= buffer_bytes) return hand_over(text);
  buffer_ += text;
}

void Output::flush() {
  hand_over(buffer_);
  buffer_.clear();
}

void Output::start_over() {
  buffer_.clear();
  if (draft_) attempt([&] { descriptor_ = draft_.emplace(destination_.target).descriptor(); });
}

void Output::commit() {
  flush();
  if (!draft_) return;
  attempt([&] { draft_->publish(); });
  draft_.reset();
  descriptor_ = -1;
}

bool Output::is_terminal() const {
  return isatty(descriptor_) != 0;
}

void Output::hand_over(std::string_view text) {
  attempt([&] {
    while (!text.empty()) {
      // A slow disk is waited for: only a reader can have stopped for good.
      if (!draft_) write_in_progress_ = ++writes_;
      pollfd room{descriptor_, POLLOUT, 0};
      ssize_t written = 0;
      while ((written = ::write(descriptor_, text.data(), std::min(text.size(), buffer_bytes))) < 0 &&
             (errno == EINTR || errno == EAGAIN))
        poll(&room, 1, -1);
      write_in_progress_ = 0;
      if (written < 0) throw_system_error();
      text.remove_prefix(written);
    }
  });
}

}  // namespace retort::cli
