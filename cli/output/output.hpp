// The one writer, for standard output and for every file that an option names. A regular file changes only
// when it is committed. Anything else gets the text as it comes.
#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "cli/output/destination.hpp"
#include "cli/output/draft.hpp"
#include "engine/base/limits/budget.hpp"

namespace retort::cli {

/// A failure throws an input error that names the file and the cause.
class Output {
 public:
  /// `-` is standard output. Finds where the path leads, and opens nothing yet.
  explicit Output(std::string path = "-");

  /// Comes before the work, so that a bad path wastes none. Waits for the reader of a named pipe until the
  /// budget stops. Until this has returned, writes go to standard output.
  void open(const Budget& budget);
  void write(std::string_view text);
  /// Hands over what was written so far, for results that stream.
  void flush();
  /// Forgets what was written, as far as it can be taken back.
  void start_over();
  /// Flushes, and puts a file in its place.
  void commit();

  const std::string& path() const { return path_; }
  const Destination& destination() const { return destination_; }
  /// Whether all that was written can still be taken back.
  bool is_draft() const { return draft_.has_value(); }
  bool is_standard() const { return descriptor_ == STDOUT_FILENO; }
  bool is_terminal() const;
  /// The number of the write that waits for a reader, or 0. Any thread may ask.
  std::uint64_t write_in_progress() const { return write_in_progress_; }

 private:
  void open_stream(const Budget& budget);
  void hand_over(std::string_view text);
  /// Runs the calls, and turns a `std::system_error` into the error that users see.
  template <typename Calls>
  void attempt(const Calls& calls);

  std::string path_;
  Destination destination_;
  std::optional<Draft> draft_;
  Descriptor stream_;
  int descriptor_ = STDOUT_FILENO;  // The draft's, the stream's, or an inherited one.
  std::string buffer_;
  std::uint64_t writes_ = 0;
  std::atomic<std::uint64_t> write_in_progress_ = 0;
};

}  // namespace retort::cli
