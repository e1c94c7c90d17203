// A JSON array of values, of arrays or of objects, as a table.
#pragma once

#include "engine/tables/reading/layout.hpp"

namespace retort::tables {

bool is_json(const Source& source);

/// The columns, as the first row alone gives them.
Layout first_json_row(const Source& source, const Budget& budget);

/// Checks the array, and replaces the text by the same rows in CSV, so that one reader makes all terms.
Layout convert_json(Source& source, const InputOptions& options, const Budget& budget);

}  // namespace retort::tables
