// One table: CSV, TSV, columns split by spaces, a JSON array or JSON Lines, read into typed columns.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/base/context.hpp"
#include "engine/language/program/program.hpp"
#include "engine/tables/contents.hpp"
#include "engine/tables/reading/column_plan.hpp"

namespace retort::tables {

/// In bytes.
constexpr std::size_t largest_table = std::size_t{2} << 30;
/// Of the terms in one column. Each is typed on its own.
constexpr std::size_t most_forms = 100'000;

struct Body;
struct Layout;
struct RowGroup;

/// A table is read in two steps, since its types are needed to compile the program that owns its terms.
class Input {
 public:
  /// Reads and checks the whole table, and takes its text. Where a text that is not JSON is refused, it
  /// stays.
  Input(Source& source, const InputOptions& options, Context& context);
  Input(std::string name, std::string bytes, const InputOptions& options, Context& context);
  /// Rows of a result, which were checked as they were grouped.
  Input(std::string name, RowGroup rows, bool has_exact_types, Context& context);

  /// Those that were picked, in their order, without one of counts. Empty if there are no rows.
  const std::vector<Column>& columns() const { return columns_; }
  std::size_t rows() const { return cells_.empty() ? 0 : cells_.front().words.size(); }
  /// The copies of each row. Empty if all are 1.
  const std::vector<std::uint64_t>& counts() const { return counts_; }

  /// The names in the header, if there is one.
  std::vector<std::string> names() const;

  /// Puts the column `order[i]` in the place `i`, and drops the others.
  void reorder(std::span<const std::size_t> order);
  /// Makes a column of integers one of floats, for a program that wants those.
  void widen(std::size_t column);

  /// Whether a column that was detected as strings spells a constructor or a collection in every cell.
  bool may_hold_terms(std::size_t column, Context& context);
  void read_as_terms(std::size_t column) { columns_[column].type = CellType::term; }
  /// The different forms (see term_text.hpp) in a column that holds terms, or may.
  const std::vector<std::string>& forms(std::size_t column) const { return cells_[column].forms; }

  /// Gives up the cells, for `Table::columns`, and frees the text.
  std::vector<Table::Column> take(const Program& program, Context& context);

 private:
  struct Cells {
    Table::Column words;
    bool is_unfinished = false;  // Some word is not yet a term of the column's type.
    std::vector<std::string> forms;
  };

  void read(Source& source, const InputOptions& options, Context& context);
  void keep(Source& source, Layout layout, Body body, Context& context);
  void fill_empty_cells(std::size_t column);
  void skip_rows_with_empty_cells();
  void take_counts();
  /// Throws `Fault`.
  void find_forms(std::size_t column, Context& context);

  Source source_;
  char separator_ = ',';
  std::vector<Column> columns_;
  std::vector<Cells> cells_;
  std::vector<std::uint64_t> counts_;
};

}  // namespace retort::tables
