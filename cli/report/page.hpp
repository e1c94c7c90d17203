// `--report`: one HTML file that needs nothing else. What a command found goes into it as JSON, and the
// scripts in assets/ build the page from that, setting users' text only as text.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "cli/shell/invocation.hpp"

namespace retort::cli {

/// `contents` says what the command's page shows.
Option report_option(std::string_view contents);

class Page {
 public:
  enum class Kind { bench, plan, gamma, solve };

  explicit Page(Invocation& invocation);

  bool is_wanted() const { return file_ != nullptr; }
  /// Tells the reader what the page leaves out.
  void note(std::string text) { notes_.push_back(std::move(text)); }
  /// With no title, the page has the names of the command's files.
  void write(Kind kind, std::string title, std::string_view summary, Json data);

 private:
  const Arguments& arguments_;
  Output* file_;
  std::vector<std::string> notes_;
};

/// All the positions below `count`, or if there are more than `most`, that many: the first, the last, and
/// others evenly between.
std::vector<std::uint64_t> sample_evenly(std::uint64_t count, std::size_t most);
/// A term can be megabytes long, and a page shows its beginning.
std::string abridged(std::string_view text);

}  // namespace retort::cli
