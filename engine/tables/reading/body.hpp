// Reads the rows of a table on all threads.
#pragma once

#include <vector>

#include "engine/tables/reading/layout.hpp"

namespace retort::tables {

struct Body {
  std::vector<Table::Column> columns;  ///< As `RowParser` writes them.
  std::vector<std::uint8_t> seen;
  std::vector<std::size_t> remarks;  ///< Where the `# comments` among the rows start.
};

Body parse_body(const Source& source, const Layout& layout, Context& context);

}  // namespace retort::tables
