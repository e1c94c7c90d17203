#include "engine/tables/reading/named_rows.hpp"

#include <fmt/format.h>

#include "engine/tables/reading/spelling.hpp"
#include "engine/tables/reading/term_text.hpp"

namespace retort::tables {
namespace {

class NamedRowReader {
 public:
  NamedRowReader(std::string_view text, char separator, bool has_counts, bool quotes_all, RowGroups& groups)
      : cursor_{text, separator}, has_counts_(has_counts), quotes_all_(quotes_all), groups_(groups) {}

  std::size_t read(std::size_t begin, std::size_t end) {
    std::vector<std::size_t> remarks;
    for (cursor_.at = begin; cursor_.find_row(end, remarks);) read_row();
    return cursor_.at;
  }

 private:
  void read_row() {
    Cell first = cursor_.next_cell();
    const std::uint64_t copies = has_counts_ ? count_in(first.text, first.offset) : 1;
    if (has_counts_ && cursor_.row_ended) throw Fault{first.offset, "no element follows this count"};
    if (has_counts_) first = cursor_.next_cell();
    is_named_ = (quotes_all_ || !first.quoted) && is_constructor_name(first.text);
    groups_.begin_row(is_named_ ? first.text : "");
    std::size_t fields = is_named_ ? 0 : 1;
    if (!is_named_) add(first);
    // A spreadsheet fills the shorter rows with empty cells.
    for (std::optional<std::size_t> blank; !cursor_.row_ended;) {
      const Cell cell = cursor_.next_cell();
      if (cell.is_blank()) {
        blank = blank.value_or(cell.offset);
        continue;
      }
      if (blank) throw Fault{*blank, "this cell is empty; write \"\" for an empty string"};
      if (++fields > builtin::widest_tuple)
        throw Fault{first.offset,
                    fmt::format("this row is wider than the limit of {} cells", builtin::widest_tuple)};
      add(cell);
    }
    fields == 0 ? groups_.add_constant(first.text, copies) : groups_.end_row(copies);
  }

  void add(Cell cell) {
    const bool is_plain = cell.text.size() <= most_small_digits && is_digits(cell.text);
    const Spelling spelling = is_plain ? Spelling::integer : spelling_of(cell.text);
    if (spelling == Spelling::grouped || spelling == Spelling::comma)
      throw Fault{cell.offset, "write this number with a decimal point, and without thousands separators"};
    if (spelling != Spelling::word) {
      if (spelling == Spelling::integer ? cell.text.size() > most_digits : !parse_real(cell.text))
        throw Fault{cell.offset, "this number is too large"};
      return groups_.add_cell(is_named_ || spelling == Spelling::integer ? CellType::integer : CellType::real,
                              cell.text);
    }
    const std::string_view text = string_in(cell, scratch_);
    cell_.clear();
    append_string(cell_, text, false);
    form_.clear();
    const bool is_term = !is_named_ && is_bracketed_term(text);
    groups_.add_cell(is_term ? CellType::term : CellType::string, cell_,
                     is_term ? form_ : std::string_view());
  }

  bool is_bracketed_term(std::string_view text) {
    if (text.empty() || std::string_view("([{").find(text.front()) == text.npos) return false;
    try {
      append_form(form_, text);
      return true;
    } catch (const Fault&) {
      return false;
    }
  }

  Cursor cursor_;
  bool has_counts_;
  bool quotes_all_;
  RowGroups& groups_;
  bool is_named_ = false;
  std::string scratch_;
  std::string cell_;
  std::string form_;
};

/// The first of the three that stands outside quotes.
char separator_of(std::string_view text) {
  bool in_quotes = false;
  for (const char c : text) {
    in_quotes = in_quotes != (c == '"');
    if (!in_quotes && (c == ',' || c == ';' || c == '\t')) return c;
  }
  return ',';
}

}  // namespace

std::vector<RowGroup> read_named_rows(const Source& source, bool has_counts, Header header,
                                      Context& context) {
  const std::string_view text = source.text;
  const bool states_separator = text.size() > 5 && text.starts_with("sep=") && text[5] == '\n';
  const std::size_t start = states_separator ? 6 : 0;
  const char separator = states_separator ? text[4] : separator_of(text);
  const auto next_line = [&](std::size_t at) { return std::min(text.find('\n', at), text.size() - 1) + 1; };
  const bool is_headed = header == Header::detect
                             ? is_headed_by_counts(text.substr(start)) ||
                                   text.substr(start).starts_with(std::string("constructor") + separator)
                             : header == Header::present;
  // Quotes mark a string, unless the program that saved the file put them around every cell.
  std::size_t line = start;
  while (line < text.size() && text[line] == '"') line = next_line(line);
  const bool quotes_all = line >= text.size();
  const auto read = [&](std::size_t begin, std::size_t end, RowGroups& groups) {
    return NamedRowReader(text, separator, has_counts, quotes_all, groups).read(begin, end);
  };
  return group_rows(source, is_headed ? next_line(start) : start, {next_line, read}, context).groups;
}

bool is_headed_by_counts(std::string_view text) {
  return text.starts_with("count") && text.size() > 6 && text.substr(6).starts_with("constructor");
}

}  // namespace retort::tables
