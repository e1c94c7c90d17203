// Gathers lines into requests, since a rule or a goal may take several.
//
// As in a file, an indented line continues one that is unfinished; on a terminal any line does. A line that
// can start nothing, such as `<== x > 0`, continues even a finished one. A goal is answered without waiting
// for the next line, so such a line may come too late: then its request has the whole text, and `amends` the
// last.
#pragma once

#include <optional>
#include <string>

#include "cli/repl/line_reader.hpp"
#include "cli/repl/request.hpp"

namespace retort::cli {

class RequestReader {
 public:
  explicit RequestReader(LineReader::Completer completer) : lines_(std::move(completer)) {}

  bool is_interactive() const { return lines_.is_interactive(); }
  /// Throws as `read_request` does.
  Request next(const Program& program);

 private:
  struct Line {
    LineReader::Event event;
    std::string text;
  };

  Line take(LineReader::Prompt prompt);
  std::optional<Line> take_continuation(bool is_needed);
  Request read_block();

  LineReader lines_;
  std::optional<Line> ahead_;
  std::string last_;  // The text of the last request, if a line may continue it.
};

}  // namespace retort::cli
