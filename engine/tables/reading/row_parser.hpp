// Turns a stretch of a table's rows into words. This is the hot loop of reading.
#pragma once

#include <span>
#include <vector>

#include "engine/tables/reading/cells.hpp"
#include "engine/tables/reading/layout.hpp"

namespace retort::tables {

/// What a column turned out to hold.
enum Seen : std::uint8_t { seen_integer = 1, seen_real = 2, seen_deferred = 4, seen_empty = 8 };

/// Stands for an empty cell in a column that has a rule for those.
constexpr Term empty_cell = Term::constant(builtin::nil);

/// A cell that needs a term store is left as a variable. Its number is the cell's offset in the text, and
/// above that the length of a short cell without quotes, which then need not be cut again.
inline Term deferred(Cell cell) {
  constexpr std::size_t longest = 1 << 16;
  return Term::variable(cell.offset | (cell.quoted || cell.text.size() > longest ? 0 : cell.text.size())
                                          << 32);
}
inline Cell deferred_cell(Term word, Cursor& cursor) {
  const std::size_t offset = static_cast<std::uint32_t>(word.variable_index());
  if (const std::size_t size = word.variable_index() >> 32)
    return {{cursor.text.data() + offset, size}, offset, false};
  cursor.at = offset;
  return cursor.next_cell();
}

class RowParser {
 public:
  /// Rows are written to `columns` from `first_row` on. There must be room for one to each line.
  RowParser(std::string_view text, const Layout& layout, std::span<Table::Column> columns,
            std::size_t first_row);

  /// Reads the rows that start from `begin` up to `end`, and returns where the last one ended. Throws
  /// `Fault`.
  std::size_t parse(std::size_t begin, std::size_t end);

  std::size_t rows() const { return rows_; }
  const std::vector<std::uint8_t>& seen() const { return seen_; }
  /// Where the `# comments` start that were passed.
  const std::vector<std::size_t>& remarks() const { return remarks_; }

 private:
  void parse_rows_of_digits(std::size_t end);
  void parse_row();
  bool parse_plain_number(std::size_t column);
  Term word_for(Cell cell, std::size_t column);
  Term number_in(Cell cell, std::size_t column);
  [[noreturn]] void refuse_cell(Cell cell, std::size_t column, std::string_view cause) const;
  /// A cell too many or too few is the cause of whatever else is wrong with the row.
  void check_row_width() const;

  const Layout& layout_;
  Cursor cursor_;
  std::vector<Term*> columns_;
  std::vector<std::uint8_t> has_numbers_;
  std::vector<std::uint8_t> seen_;
  std::vector<std::size_t> remarks_;
  std::size_t rows_ = 0;
  std::size_t row_start_ = 0;
};

}  // namespace retort::tables
