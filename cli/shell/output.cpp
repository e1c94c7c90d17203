#include "cli/shell/output.hpp"

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include "engine/source/diagnostic.hpp"

namespace retort::cli {

Output::Output(std::optional<std::string> path)
    : path_(path == "-" ? std::nullopt : std::move(path)), descriptor_(STDOUT_FILENO) {
  if (!path_) return;
  struct stat existing{};
  const bool exists = stat(path_->c_str(), &existing) == 0;
  if (path_->empty() || (exists && !S_ISREG(existing.st_mode))) {
    descriptor_ = open(path_->c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    std::error_code unresolved;
    target_ = exists ? std::filesystem::canonical(*path_, unresolved).string() : *path_;
    temporary_ = fmt::format("{}.{}.part", target_, getpid());
    descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                       exists ? existing.st_mode & 0777 : 0666);
  }
  if (descriptor_ < 0) fail();
}

Output::~Output() {
  if (path_ && descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void Output::write(std::string_view text) {
  constexpr std::size_t buffer_bytes = 1 << 16;
  buffer_ += text;
  if (buffer_.size() >= buffer_bytes) flush();
}

void Output::flush() {
  for (std::string_view left = buffer_; !left.empty();) {
    const ssize_t written = ::write(descriptor_, left.data(), left.size());
    if (written >= 0) {
      left.remove_prefix(written);
    } else if (errno != EINTR) {
      buffer_.clear();
      fail();
    }
  }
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

void Output::fail() const {
  const std::string cause = std::strerror(errno);
  refuse({}, fmt::format("cannot write {}: {}", path_ ? "'" + *path_ + "'" : "to standard output", cause));
}

}  // namespace retort::cli
