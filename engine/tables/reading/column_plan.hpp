// What the options say of each column, by its place in the file.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/tables/reading/headers.hpp"
#include "engine/tables/reading/options.hpp"

namespace retort::tables {

struct Column {
  std::string name;  ///< From the header, if there is one.
  CellType type = CellType::integer;
  bool is_stated = false;  ///< The user gave its type.
  bool is_picked = true;
  std::optional<EmptyRule> empty;
};

struct ColumnPlan {
  /// The column at that place, before the file is looked at.
  Column column(std::size_t place) const;
  bool allows_empty_cells() const;
  /// Once the column's type is known: drops a rule for all columns whose value is of another kind, and
  /// refuses such a rule of its own.
  static void fit_empty_rule(Column& column, const Source& source);

  Header header = Header::detect;
  bool lone_row_is_header = false;
  std::vector<Column> stated;
  Column otherwise;
  std::vector<std::size_t> picked;  ///< In the order asked for. Empty for all.
  std::size_t stated_types = 0;
};

/// Whether the plan depends on the names and number of the columns.
bool needs_header(const InputOptions& options);
/// Whether the options call a column by a name, so that there must be a header.
bool names_a_column(const InputOptions& options);

/// `header` has a name for each column, which is empty if the table has none. Mistakes are reported at
/// `start`.
ColumnPlan plan_columns(const InputOptions& options, Names header, Span start);

}  // namespace retort::tables
