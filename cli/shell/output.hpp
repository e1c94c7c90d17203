// Standard output, or a file that appears whole or not at all.
#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace retort::cli {

/// A failed write throws an input error that names the file and the cause.
class Output {
 public:
  /// Standard output if there is no path. A file is tried at once, so that a bad path wastes no work.
  explicit Output(std::optional<std::string> path = std::nullopt);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  void write(std::string_view text);
  /// Hands over what was written so far, for results that stream.
  void flush();
  /// Flushes, and gives the file its name.
  void commit();
  /// Removes a file that was not committed.
  void discard_file();

  bool is_standard() const { return !path_; }
  bool is_terminal() const;
  /// The number of the write that waits for a reader, or 0. Any thread may ask.
  std::uint64_t write_in_progress() const { return write_in_progress_; }

 private:
  void begin_file();
  void hand_over(std::string_view text);
  [[noreturn]] void fail();

  std::optional<std::string> path_;
  std::string target_;     // The path with its links followed.
  std::string temporary_;  // Empty before the first write, and where writes go straight to their place.
  unsigned permissions_ = 0666;
  int descriptor_ = -1;
  std::string buffer_;
  std::uint64_t writes_ = 0;
  std::atomic<std::uint64_t> write_in_progress_ = 0;
};

}  // namespace retort::cli
