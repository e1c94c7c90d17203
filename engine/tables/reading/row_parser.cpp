#include "engine/tables/reading/row_parser.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "engine/tables/reading/spelling.hpp"
#include "engine/tables/reading/words.hpp"

namespace retort::tables {
namespace {

constexpr std::size_t longest_quoted = 40;

/// Among numbers. An infinity is a value, though none that Retort has.
bool counts_as_empty(std::string_view text) {
  return stands_for_missing(text) && in_small_letters(text).find("inf") == std::string::npos;
}

}  // namespace

RowParser::RowParser(std::string_view text, const Layout& layout, std::span<Table::Column> columns,
                     std::size_t first_row)
    : layout_(layout), cursor_{text, layout.separator}, seen_(columns.size()) {
  for (Table::Column& column : columns) columns_.push_back(column.data() + first_row);
  for (const Column& column : layout.columns)
    has_numbers_.push_back(
        column.is_picked && (column.type == CellType::integer || column.type == CellType::real) ? 1 : 0);
}

std::size_t RowParser::parse(std::size_t begin, std::size_t end) {
  cursor_.at = begin;
  // A try that takes no row is not made again, as the rest is likely to be like that row.
  bool tries_digits =
      std::ranges::count(has_numbers_, 0) == 0 && cursor_.separator != ' ' && !is_digit(cursor_.separator);
  while (cursor_.at < end) {
    if (const std::size_t before = rows_; tries_digits) {
      parse_rows_of_digits(end);
      tries_digits = rows_ > before;
    }
    if (cursor_.at >= end || (!is_digit(cursor_.text[cursor_.at]) && !cursor_.find_row(end, remarks_))) break;
    parse_row();
  }
  return cursor_.at;
}

// The commonest table: takes rows for as long as each cell is one to eight digits and nothing else.
void RowParser::parse_rows_of_digits(std::size_t end) {
  const std::size_t width = columns_.size();
  const std::size_t longest_row = width * (word_bytes + 1);
  if (cursor_.text.size() < longest_row) return;
  end = std::min(end, cursor_.text.size() - longest_row);
  const char* const text = cursor_.text.data();
  const char separator = cursor_.separator;
  Term* const* const columns = columns_.data();
  std::size_t row = rows_;
  std::size_t start = cursor_.at;
  for (std::size_t at = start; at < end; start = at, ++row) {
    std::size_t column = 0;
    for (; column < width; ++column) {
      const std::uint64_t word = word_at(text + at);
      const unsigned digits = leading_digits(word);
      if (digits == 0 || text[at + digits] != (column + 1 < width ? separator : '\n')) break;
      columns[column][row] = Term::small(static_cast<std::int64_t>(value_of_digits(word, digits)));
      at += digits + 1;
    }
    if (column < width) break;
  }
  if (row > rows_)
    for (std::uint8_t& seen : seen_) seen |= seen_integer;
  rows_ = row;
  cursor_.at = start;
}

inline void RowParser::parse_row() {
  row_start_ = cursor_.at;
  cursor_.row_ended = false;
  const std::size_t width = columns_.size();
  for (std::size_t column = 0; column < width; ++column) {
    if (cursor_.row_ended) check_row_width();
    if (has_numbers_[column] == 0 || !parse_plain_number(column))
      columns_[column][rows_] = word_for(cursor_.next_cell(), column);
  }
  while (!cursor_.row_ended)
    if (!cursor_.next_cell().is_blank()) check_row_width();
  ++rows_;
}

// Takes `-12` or `1.5` straight before a separator or a line end. The text ends in a zero, which stops it.
inline bool RowParser::parse_plain_number(std::size_t column) {
  const char* const start = cursor_.text.data() + cursor_.at;
  const char* const digits = start + (*start == '-' ? 1 : 0);
  const char* end = digits;
  std::uint64_t magnitude = 0;
  for (; is_digit(*end); ++end) magnitude = magnitude * 10 + (*end - '0');
  if (end == digits || std::cmp_greater(end - digits, most_small_digits)) return false;
  std::optional<Term> term = Term::small(static_cast<std::int64_t>(digits == start ? magnitude : -magnitude));
  if (*end == '.' && layout_.decimal_point && !layout_.columns[column].is_stated) {
    double x = 0;
    const auto result = std::from_chars(start, cursor_.text.end(), x);
    term = result.ec == std::errc() ? Term::immediate_real(x) : std::nullopt;
    end = result.ptr;
  }
  // After a space more may follow, and then the row's end.
  const bool is_last = *end == '\n';
  const bool ends_cell = is_last || (*end == cursor_.separator && (*end != ' ' || is_digit(end[1])));
  if (!term || !ends_cell) return false;
  columns_[column][rows_] = *term;
  const Seen kind = term->is_small() ? seen_integer : seen_real;
  if ((seen_[column] & kind) == 0) seen_[column] |= kind;
  cursor_.at += end + 1 - start;
  cursor_.row_ended = is_last;
  return true;
}

Term RowParser::word_for(Cell cell, std::size_t column) {
  const Column& stated = layout_.columns[column];
  if (!stated.is_picked) return {};
  if (stated.empty && (is_numeric(stated.type) ? counts_as_empty(trim(cell.text)) : cell.text.empty())) {
    seen_[column] |= seen_empty;
    return empty_cell;
  }
  if (stated.type == CellType::count)
    return Term::small(static_cast<std::int64_t>(count_in(trim(cell.text), cell.offset)));
  return is_numeric(stated.type) ? number_in(cell, column) : deferred(cell);
}

Term RowParser::number_in(Cell cell, std::size_t column) {
  const std::string_view text = trim(cell.text);
  const Spelling spelling = spelling_of(text);
  if (spelling == Spelling::word) refuse_cell(cell, column, "is not a number");
  if (spelling == Spelling::grouped)
    refuse_cell(cell, column, "has its digits grouped; save the table without thousands separators");
  if (spelling == Spelling::comma && !layout_.decimal_comma)
    refuse_cell(cell, column, "has a comma that may be decimal or mark thousands; write 1.234 or 1234");
  if (spelling == Spelling::point && !layout_.decimal_point)
    refuse_cell(cell, column,
                "has a point, but the table has decimal commas; remove any thousands separators");

  if (spelling == Spelling::integer) {
    if (text.size() > most_digits) refuse_cell(cell, column, "has too many digits");
    seen_[column] |= seen_integer;
    std::int64_t n = 0;
    if (std::from_chars(text.begin(), text.end(), n).ec == std::errc() && Term::fits_small(n))
      return Term::small(n);
  } else {
    if (layout_.columns[column].is_stated && layout_.columns[column].type == CellType::integer)
      refuse_cell(cell, column, "is not an integer");
    const std::optional<double> x = parse_real(text);
    if (!x) refuse_cell(cell, column, "is out of a float's range");
    seen_[column] |= seen_real;
    if (const auto term = Term::immediate_real(*x)) return *term;
  }
  seen_[column] |= seen_deferred;
  return deferred(cell);
}

void RowParser::refuse_cell(Cell cell, std::size_t column, std::string_view cause) const {
  check_row_width();
  const std::string& name = layout_.columns[column].name;
  const std::string place =
      name.empty() ? std::to_string(column + 1) : "'" + shortened(name, longest_quoted) + "'";
  if (trim(cell.text).empty())
    throw Fault{
        cell.offset,
        fmt::format(
            "this cell is empty, but column {} holds numbers; pass --empty skip, or a value as in --empty 0",
            place)};
  std::string advice;
  if (spelling_of(trim(cell.text)) == Spelling::word && !layout_.columns[column].is_stated) {
    advice = ", as the rest of the column is; to read the column as text, use --columns";
    if (counts_as_empty(trim(cell.text))) advice += ", or to take this for an empty cell, --empty";
    if (row_start_ == layout_.body)
      advice += name.empty() ? ", or if this row is a header, --header"
                             : "; if this is a second header row or a row of units, remove it";
  }
  throw Fault{cell.offset, fmt::format("'{}' in column {} {}{}", shortened(cell.text, longest_quoted), place,
                                       cause, advice)};
}

void RowParser::check_row_width() const {
  Cursor row{cursor_.text, cursor_.separator, row_start_};
  std::size_t cells = 0;
  std::size_t last_filled = 0;
  for (; !row.row_ended; ++cells)
    if (!row.next_cell().is_blank()) last_filled = cells;
  if (cells >= columns_.size() && last_filled < columns_.size()) return;
  throw Fault{row_start_,
              fmt::format("this row has {}, but the table has {}{}", counted(cells, "cell"),
                          counted(columns_.size(), "column"),
                          cells > columns_.size() ? "; put a cell that holds the separator in quotes" : "")};
}

}  // namespace retort::tables
