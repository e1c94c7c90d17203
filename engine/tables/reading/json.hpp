// JSON as a table: an array of rows, or JSON Lines with one row a line. A row is a value, an array or an
// object.
#pragma once

#include "engine/tables/reading/layout.hpp"

namespace retort::tables {

bool is_json(const Source& source);
/// Of JSON: whether it starts with an object, or with a line that is a whole value and has more after it.
bool has_json_lines(const Source& source);
bool is_json_value(std::string_view text);

enum class JsonForm { array, lines };

/// The columns, as the first row alone gives them.
Layout first_json_row(const Source& source, JsonForm form, const Budget& budget);

/// Checks the rows, and replaces the text by the same rows in CSV, so that one reader makes all terms.
Layout convert_json(Source& source, JsonForm form, const ColumnPlan& plan, const Budget& budget);

}  // namespace retort::tables
