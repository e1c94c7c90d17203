#include "cli/shell/output.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include "engine/source/diagnostic.hpp"

namespace retort::cli {
namespace {

constexpr std::size_t buffer_bytes = 1 << 16;

/// As `/dev/stdout` is. Replacing the file behind it would lose what the shell appends to.
bool is_standard_output(const std::string& path) {
  struct stat named{};
  struct stat standard{};
  return path == "-" || (path.starts_with("/dev/") && stat(path.c_str(), &named) == 0 &&
                         fstat(STDOUT_FILENO, &standard) == 0 && named.st_dev == standard.st_dev &&
                         named.st_ino == standard.st_ino);
}

}  // namespace

Output::Output(std::optional<std::string> path) {
  if (!path || is_standard_output(*path)) {
    descriptor_ = STDOUT_FILENO;
    return;
  }
  path_ = std::move(path);
  struct stat existing{};
  const bool exists = stat(path_->c_str(), &existing) == 0;
  if (path_->empty() || (exists && !S_ISREG(existing.st_mode))) {
    descriptor_ = open(path_->c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0) fail();
    return;
  }
  std::error_code unresolved;
  target_ = exists ? std::filesystem::canonical(*path_, unresolved).string() : *path_;
  if (exists) permissions_ = existing.st_mode & 0777;
  // Only a trial, so that a run which is killed before it writes leaves nothing behind.
  begin_file();
  discard_file();
}

Output::~Output() {
  discard_file();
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

void Output::commit() {
  flush();
  if (temporary_.empty()) return;
  if (close(std::exchange(descriptor_, -1)) != 0 || rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
}

bool Output::is_terminal() const {
  return isatty(descriptor_) != 0;
}

void Output::begin_file() {
  const std::string name = fmt::format("{}.{}.part", target_, getpid());
  descriptor_ = open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, permissions_);
  if (descriptor_ < 0) fail();
  temporary_ = name;
}

void Output::discard_file() {
  if (path_ && descriptor_ >= 0) close(std::exchange(descriptor_, -1));
  if (!temporary_.empty()) unlink(temporary_.c_str());
  temporary_.clear();
}

void Output::hand_over(std::string_view text) {
  if (descriptor_ < 0) begin_file();
  while (!text.empty()) {
    // A slow disk is waited for: only a reader can have stopped for good.
    if (temporary_.empty()) write_in_progress_ = ++writes_;
    pollfd room{descriptor_, POLLOUT, 0};
    ssize_t written = 0;
    while ((written = ::write(descriptor_, text.data(), std::min(text.size(), buffer_bytes))) < 0 &&
           (errno == EINTR || errno == EAGAIN))
      poll(&room, 1, -1);
    write_in_progress_ = 0;
    if (written < 0) fail();
    text.remove_prefix(written);
  }
}

void Output::fail() {
  const std::string cause = std::strerror(errno);
  buffer_.clear();
  refuse({}, fmt::format("cannot write {}: {}", path_ ? "'" + *path_ + "'" : "to standard output", cause));
}

}  // namespace retort::cli
