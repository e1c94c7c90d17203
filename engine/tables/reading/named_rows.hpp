// Reads back the CSV of a result with several constructors, in which each row starts with the name of its
// own.
#pragma once

#include <vector>

#include "engine/tables/reading/row_groups.hpp"

namespace retort::tables {

/// A row that starts with no name is a tuple or a value. With counts, each row starts with one, before the
/// name. The header that `--write-header` gives is passed over. All the numbers under a constructor are
/// `integer` here, as in any table until a float is met.
std::vector<RowGroup> read_named_rows(const Source& source, bool has_counts, Header header, Context& context);

/// Whether the first line is the header of such rows with counts.
bool is_headed_by_counts(std::string_view text);

}  // namespace retort::tables
