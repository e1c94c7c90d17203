// Standard output, or a file that appears whole or not at all.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace retort::cli {

/// A failed write throws an input error that names the file and the cause.
class Output {
 public:
  /// Standard output if there is no path. The file is begun at once, so that a bad path wastes no work.
  explicit Output(std::optional<std::string> path = std::nullopt);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  /// Removes a file that was not committed.
  ~Output();

  void write(std::string_view text);
  /// Hands over what was written so far, for results that stream.
  void flush();
  /// Flushes, and gives the file its name.
  void commit();

  bool is_standard() const { return !path_; }
  bool is_terminal() const;

 private:
  [[noreturn]] void fail() const;

  std::optional<std::string> path_;
  std::string target_;     // The path with its links followed.
  std::string temporary_;  // Empty where writes go straight to their place, as to a pipe.
  int descriptor_;
  std::string buffer_;
};

}  // namespace retort::cli
