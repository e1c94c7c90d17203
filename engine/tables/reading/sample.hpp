// The first rows of a table, cut by the separator that suits them best.
#pragma once

#include <vector>

#include "engine/base/source/source.hpp"
#include "engine/tables/reading/cells.hpp"

namespace retort::tables {

struct SampleRow {
  std::size_t offset;
  std::size_t end;
  std::vector<Cell> cells;

  std::size_t filled() const;
  std::size_t numbers() const;
  /// It has that many cells, and beyond them only blank ones.
  bool has_width(std::size_t width) const;
};

struct Sample {
  char separator;
  std::vector<SampleRow> rows;
  std::size_t width = 0;  ///< That of most rows, less the last columns if they are blank throughout.
  std::vector<std::size_t> remarks;  ///< Where the `# comments` among the rows start.
};

/// A row that cannot be cut has no cells. One that is too wide for any table is cut short.
SampleRow sample_row(Cursor& cursor);

Sample take_sample(const Source& source);

/// The file's extension in small letters, with its dot.
std::string extension_of(const Source& source);

}  // namespace retort::tables
