#include "engine/tables/reading/remarks.hpp"

#include <optional>

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "engine/tables/reading/sample.hpp"
#include "engine/tables/reading/spelling.hpp"

namespace retort::tables {
namespace {

/// The comment's line as a row, if it has the table's width.
std::optional<SampleRow> as_row(std::string_view text, std::size_t offset, const Layout& layout) {
  Cursor cursor{text.substr(0, text.find('\n', offset)), layout.separator, offset};
  SampleRow row = sample_row(cursor);
  return row.has_width(layout.columns.size()) ? std::optional(std::move(row)) : std::nullopt;
}

bool has_types(const SampleRow& row, std::span<const Column> columns) {
  for (std::size_t column = 0; column < columns.size(); ++column)
    if (is_numeric(columns[column].type) && !is_number(row.cells[column])) return false;
  return true;
}

}  // namespace

void warn_of_remarks(const Source& source, const Layout& layout, Header header,
                     std::span<const std::size_t> in_body, Context& context) {
  std::optional<std::size_t> first;
  std::size_t count = 0;
  const auto examine = [&](std::span<const std::size_t> offsets, bool may_be_header) {
    for (const std::size_t offset : polled(offsets, context.budget)) {
      const std::optional<SampleRow> row = as_row(source.text, offset, layout);
      if (row && (may_be_header || has_types(*row, layout.columns)) && count++ == 0) first = offset;
    }
  };
  // Any comment has the width of a single column, and above the table is just where one is expected.
  if (layout.columns.size() > 1) examine(layout.remarks, header == Header::present);
  if (!layout.columns.empty()) examine(in_body, false);
  if (!first) return;
  context.diagnostics.warn(
      place_in(source, *first),
      fmt::format(
          "this line was taken for a comment, and left out{}; if it is a row, put its first cell in quotes",
          count > 1 ? fmt::format(" with {} like it", counted(count - 1, "other")) : ""));
}

}  // namespace retort::tables
