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

  explicit LineReader(Completer completer);
  ~LineReader();

  bool is_interactive() const { return editor_ != nullptr; }
  Event read(std::string& line);

 private:
  class Editor;
  std::unique_ptr<Editor> editor_;
};

}  // namespace retort::cli
