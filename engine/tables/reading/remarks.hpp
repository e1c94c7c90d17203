// A line that starts with `# ` is a comment, but CSV has none, so it may have been meant as a row.
#pragma once

#include <span>

#include "engine/tables/reading/layout.hpp"

namespace retort::tables {

/// Warns once of the comments that would fit the table. `in_body` are the offsets of those among its rows.
void warn_of_remarks(const Source& source, const Layout& layout, Header header,
                     std::span<const std::size_t> in_body, Context& context);

}  // namespace retort::tables
