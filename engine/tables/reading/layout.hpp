// Works out from a table's first rows where its data starts and what its columns hold.
#pragma once

#include <vector>

#include "engine/tables/reading/input.hpp"

namespace retort::tables {

struct Layout {
  char separator = ',';
  std::size_t first_row = 0;  ///< Where the header starts, or else the data.
  std::size_t body = 0;       ///< Where the first row of data starts.
  /// A column of numbers is one of integers until a float is met, unless its type was stated.
  std::vector<Column> columns;
  std::vector<std::size_t> picked;   ///< In the order asked for. Empty for all.
  std::vector<std::size_t> remarks;  ///< Where the `# comments` above the body start.
  bool decimal_point = true;
  bool decimal_comma = false;
};

/// Warns of each guess that leaves out a line or changes a cell.
Layout detect_layout(const Source& source, const ColumnPlan& plan, Diagnostics& diagnostics);

/// Refuses a table wider than a tuple, or narrower than the stated types.
void check_width(std::size_t width, std::size_t stated_types, Span where);

inline Span place_in(const Source& source, std::size_t offset) {
  return {&source, static_cast<std::uint32_t>(offset), static_cast<std::uint32_t>(offset)};
}

}  // namespace retort::tables
