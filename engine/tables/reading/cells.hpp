// Cuts the text of a table into rows and cells.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace retort::tables {

/// Thrown in place of an `Error`, whose line is costly to find, by work that may turn out not to count.
struct Fault {
  std::size_t offset;
  std::string cause;
};

struct Cell {
  std::string_view text;  ///< Without its quotes or the spaces around it. Inner quotes are still doubled.
  std::size_t offset;
  bool quoted;

  bool is_blank() const { return text.empty() && !quoted; }
};

/// Without spaces of any kind at its ends.
std::string_view trim(std::string_view text);

struct Cursor {
  /// Passes blank rows and `# comments`, and notes where each comment starts. False if no row starts before
  /// `end`.
  bool find_row(std::size_t end, std::vector<std::size_t>& remarks);
  /// Reads a cell and the separator or line end after it.
  Cell next_cell();

  std::string_view text;
  char separator;  ///< A space stands for any run of spaces and tabs.
  std::size_t at = 0;
  bool row_ended = false;
};

}  // namespace retort::tables
