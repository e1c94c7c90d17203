// `--input`: CSV, TSV, columns split by spaces or a JSON array, read into typed columns.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/base/context.hpp"
#include "engine/tables/contents.hpp"

namespace retort::tables {

/// In bytes.
constexpr std::size_t largest_table = std::size_t{2} << 30;

enum class CellType { integer, real, string };
enum class Header { detect, present, absent };

/// By column, as far as the user states them. The others are detected.
using StatedTypes = std::vector<std::optional<CellType>>;

struct InputOptions {
  Header header = Header::detect;
  StatedTypes types;
  /// The header that `types` were stated for. Under the same names in another order, each follows its name.
  std::vector<std::string> typed_names;
};

struct Column {
  std::string name;  ///< From the header, if there is one.
  CellType type = CellType::integer;
  bool is_stated = false;  ///< The user gave its type.
};

/// A table is read in two steps, since its types are needed to compile the program that owns its terms.
class Input {
 public:
  /// Reads and checks the whole file; `-` is standard input. A failure to read it is reported at `asked`.
  static Input load(const std::string& path, const InputOptions& options, Context& context, Span asked = {});
  Input(std::string name, std::string bytes, const InputOptions& options, Context& context);

  /// Empty if there are no rows.
  const std::vector<Column>& columns() const { return columns_; }
  std::size_t rows() const { return cells_.empty() ? 0 : cells_.front().size(); }

  /// The names in the header, if there is one.
  std::vector<std::string> names() const;

  /// Puts the column `order[i]` in the place `i`.
  void reorder(std::span<const std::size_t> order);
  /// Makes a column of integers one of floats, for a program that wants those.
  void widen(std::size_t column);
  /// Gives up the cells, for `Table::columns`, and frees the text.
  std::vector<Table::Column> take(TermStore& terms, Context& context);

 private:
  Source source_;
  char separator_ = ',';
  std::vector<Column> columns_;
  std::vector<Table::Column> cells_;
  std::vector<bool> unfinished_;  // By column: some cell is not yet a term of the column's type.
};

/// The value of `--columns`, as in `string,int,float`.
StatedTypes parse_cell_types(std::string_view names);

}  // namespace retort::tables
