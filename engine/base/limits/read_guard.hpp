// Lets the owner of a job forbid it some files, such as those that its results will replace.
#pragma once

#include <optional>
#include <string>

namespace retort {

class ReadGuard {
 public:
  virtual ~ReadGuard() = default;

  /// Asked before any file is read; `-` is standard input. An objection becomes an input error.
  virtual std::optional<std::string> objection_to(const std::string& path) = 0;
};

}  // namespace retort
