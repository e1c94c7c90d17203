// Lines from standard input: on a terminal with editing, history and completion, and otherwise as they come.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace retort::cli {

struct Completion {
  std::string typed;                    ///< The word that ends at the cursor.
  std::vector<std::string> candidates;  ///< Each starts with it.
};

class LineReader {
 public:
  /// Gets the line up to the cursor.
  using Completer = std::function<Completion(std::string_view)>;

  enum class Event { line, interrupt, end };
  enum class Prompt { request, continuation };

  explicit LineReader(Completer completer);
  ~LineReader();

  bool is_interactive() const { return editor_ != nullptr; }
  Event read(std::string& line, Prompt prompt);
  /// Whether a file or a pipe has more to read at once. Never so on a terminal.
  bool has_line_ready() const;

 private:
  class Editor;
  Event read_plain(std::string& line);

  std::unique_ptr<Editor> editor_;
  std::string buffer_;  // What a file or a pipe has given, of which the start is used up.
  std::size_t used_ = 0;
};

}  // namespace retort::cli
