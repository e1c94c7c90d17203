// Reads back the object that `retort gamma --json` writes.
#pragma once

#include <vector>

#include "engine/tables/reading/row_groups.hpp"

namespace retort::tables {

/// Whether the text is an object with the array "multiset", or with the object "counts" or "stats".
bool is_json_result(std::string_view text);

/// Refuses the result of a run that failed, and warns of one that a limit stopped.
std::vector<RowGroup> read_json_result(const Source& source, Context& context);

}  // namespace retort::tables
