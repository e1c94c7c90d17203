// Works out from a table's first rows where its data starts and what its columns hold.
#pragma once

#include <vector>

#include "engine/tables/reading/input.hpp"

namespace retort::tables {

struct Layout {
  char separator = ',';
  std::size_t body = 0;  ///< Where the first row of data starts.
  /// A column of numbers is one of integers until a float is met, unless its type was stated.
  std::vector<Column> columns;
  std::vector<std::size_t> remarks;  ///< Where the `# comments` above the body start.
  bool decimal_point = true;
  bool decimal_comma = false;
};

/// A column of the type that the user stated for this place, if any.
Column column_as_stated(const InputOptions& options, std::size_t place);

/// Warns of each guess that leaves out a line or changes a cell.
Layout detect_layout(const Source& source, const InputOptions& options, Diagnostics& diagnostics);

/// Refuses a table wider than a tuple, or narrower than the stated types.
void check_width(std::size_t width, const InputOptions& options, Span where);

inline Span place_in(const Source& source, std::size_t offset) {
  return {&source, static_cast<std::uint32_t>(offset), static_cast<std::uint32_t>(offset)};
}

}  // namespace retort::tables
