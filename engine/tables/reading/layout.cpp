#include "engine/tables/reading/layout.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "engine/tables/reading/sample.hpp"
#include "engine/tables/reading/spelling.hpp"

namespace retort::tables {
namespace {

bool has_leading_zero(std::string_view text) {
  return text.size() > 1 && text[0] == '0' && spelling_of(text) == Spelling::integer;
}

bool is_word(Cell cell) {
  return !is_number(cell) && !stands_for_missing(trim(cell.text));
}

/// As in `1.900`, which in many countries is a whole number.
bool may_mark_thousands(std::string_view text) {
  const std::size_t point = text.find('.');
  const std::size_t digits = point - (text.starts_with('-') ? 1 : 0);
  return spelling_of(text) == Spelling::point && text.size() - point == 4 && digits >= 1 && digits <= 3 &&
         text[point - digits] != '0';
}

bool is_year(Cell cell) {
  return cell.text.size() == 4 && (cell.text.starts_with("19") || cell.text.starts_with("20")) &&
         spelling_of(cell.text) == Spelling::integer;
}

/// A few words do not make a column of numbers one of strings: they are mistakes, to be refused.
CellType vote(std::span<const Cell> cells) {
  if (std::ranges::any_of(cells, [](Cell cell) { return cell.quoted && has_leading_zero(cell.text); }))
    return CellType::string;
  const bool has_most_numbers =
      std::ranges::count_if(cells, is_number) > std::ranges::count_if(cells, is_word);
  return has_most_numbers ? CellType::integer : CellType::string;
}

class Detector {
 public:
  Detector(const Source& source, const ColumnPlan& plan, Diagnostics& diagnostics)
      : source_(source), plan_(plan), diagnostics_(diagnostics), sample_(take_sample(source)) {}

  Layout run() {
    if (rows_.empty()) return {.body = source_.text.size()};
    check_width(sample_.width, plan_.stated_types, place_in(source_, rows_.front().offset));
    for (std::size_t column = 0; column < sample_.width; ++column) {
      Column& added = layout_.columns.emplace_back(plan_.column(column));
      if (!added.is_stated) added.type = vote_below_header(column);
    }
    std::size_t first = skip_titles();
    layout_.first_row = rows_[first].offset;
    if (has_header(rows_[first])) {
      name_columns(rows_[first++]);
    } else {
      vote_with_first_row(std::span(rows_).subspan(first));
    }
    layout_.body = first < rows_.size() ? rows_[first].offset : rows_.back().end;
    const std::span<const SampleRow> body = std::span(rows_).subspan(first);
    for (std::size_t column = 0; column < sample_.width; ++column) {
      if (!layout_.columns[column].is_picked) continue;
      const std::vector<Cell> cells = column_of(body, column);
      if (is_numeric(column)) note_decimal_marks(cells);
      if (!layout_.columns[column].is_stated && !cells.empty()) warn_of_doubtful_type(column, cells);
    }
    warn_of_total();
    std::ranges::copy_if(sample_.remarks, std::back_inserter(layout_.remarks),
                         [&](std::size_t offset) { return offset < layout_.body; });
    return std::move(layout_);
  }

 private:
  bool is_numeric(std::size_t column) const { return tables::is_numeric(layout_.columns[column].type); }
  bool has_numbers() const {
    return std::ranges::any_of(layout_.columns, [](const Column& c) { return tables::is_numeric(c.type); });
  }
  bool is_full(const SampleRow& row) const {
    return row.has_width(sample_.width) && (sample_.width == 1 || row.filled() > 1 || row.numbers() > 0);
  }
  void warn(std::size_t offset, std::string cause) {
    diagnostics_.warn(place_in(source_, offset), std::move(cause));
  }

  std::vector<Cell> column_of(std::span<const SampleRow> rows, std::size_t column) const {
    std::vector<Cell> cells;
    for (const SampleRow& row : rows)
      if (is_full(row)) cells.push_back(row.cells[column]);
    return cells;
  }

  /// As in `Title`, a blank line, `km` and `5`: the header must not outvote the only row.
  bool is_title_header_and_row() const {
    if (rows_.size() < 3) return false;
    const std::size_t header = rows_.size() - 2;
    const auto is_title = [&](const SampleRow& row) { return &row == &rows_.front() || !is_full(row); };
    return rows_[header - 1].end < rows_[header].offset && rows_[header].numbers() == 0 &&
           rows_.front().numbers() == 0 && std::ranges::all_of(std::span(rows_).first(header), is_title);
  }

  /// Leaves out a first cell that may be a heading.
  CellType vote_below_header(std::size_t column) const {
    const std::vector<Cell> cells =
        column_of(std::span(rows_).last(is_title_header_and_row() ? 2 : rows_.size()), column);
    const bool is_headed = !cells.empty() && (plan_.header == Header::present ||
                                              (plan_.header == Header::detect && !is_number(cells.front())));
    return vote(std::span(cells).subspan(is_headed ? 1 : 0));
  }

  /// The first row turned out to be data, so its words count.
  void vote_with_first_row(std::span<const SampleRow> body) {
    for (std::size_t column = 0; column < sample_.width; ++column)
      if (is_numeric(column) && !layout_.columns[column].is_stated)
        layout_.columns[column].type = vote(column_of(body, column));
  }

  template <typename Test>
  bool any_numeric_cell(const SampleRow& row, Test test) const {
    for (std::size_t column = 0; column < sample_.width; ++column)
      if (is_numeric(column) && test(row.cells[column])) return true;
    return false;
  }

  bool looks_like_data(const SampleRow& row) const {
    const bool allows_empty = plan_.allows_empty_cells();
    return is_full(row) &&
           !any_numeric_cell(row, [&](Cell cell) { return allows_empty ? is_word(cell) : !is_number(cell); });
  }

  bool looks_like_header(const SampleRow& row) const {
    if (!row.has_width(sample_.width)) return false;
    if (has_numbers()) return any_numeric_cell(row, is_word) && !any_numeric_cell(row, is_number);
    const auto is_heading = [](Cell cell) { return is_usual_heading(cell.text); };
    return 2 * static_cast<std::size_t>(std::ranges::count_if(row.cells, is_heading)) >= sample_.width;
  }

  /// The first row that is not part of a title. A faulty row of data must never pass for one.
  std::size_t skip_titles() {
    const std::size_t data =
        std::ranges::find_if(rows_, [&](const SampleRow& row) { return looks_like_data(row); }) -
        rows_.begin();
    if (data == 0 || data == rows_.size()) return 0;
    const std::size_t top = has_numbers() && looks_like_header(rows_[data - 1]) ? data - 1 : data;
    if (top == 0) return 0;
    const bool is_set_apart = rows_[top - 1].end < rows_[top].offset;
    const bool above_header = looks_like_header(rows_[top]) || plan_.header == Header::present;
    for (const SampleRow& row : std::span(rows_).first(top)) {
      const bool is_prose = row.cells.size() == 1 || (sample_.separator == ' ' && row.numbers() == 0);
      const bool is_title = is_full(row) ? is_set_apart && (above_header || row.numbers() == 0)
                                         : is_set_apart || above_header || is_prose;
      if (!is_title || row.numbers() == row.filled()) return 0;
    }
    warn(rows_.front().offset,
         fmt::format("this was taken for a title above the table, and left out{}",
                     may_head_decimal_commas(top)
                         ? "; if it heads one column with decimal commas, put the line sep=; above it"
                         : ""));
    return top;
  }

  /// A spreadsheet saves a single column with no separator, so `61,5` looks like two cells.
  bool may_head_decimal_commas(std::size_t top) const {
    const auto is_one_number = [&](const SampleRow& row) {
      const std::string_view line = std::string_view(source_.text).substr(row.offset, row.end - row.offset);
      return spelling_of(trim(line.substr(0, line.find('\n')))) != Spelling::word;
    };
    return sample_.separator == ',' && rows_[top - 1].end == rows_[top].offset &&
           std::ranges::all_of(std::span(rows_).subspan(top), is_one_number);
  }

  /// As in `town,2023,2024`, above rows that hold no years.
  bool may_be_headed_by_years(const SampleRow& row) const {
    const auto has_year = [&](const SampleRow& other) {
      return &other != &row && is_full(other) && any_numeric_cell(other, is_year);
    };
    return is_full(row) && &row != &rows_.back() && std::ranges::count_if(row.cells, is_year) >= 2 &&
           2 * static_cast<std::size_t>(std::ranges::count_if(rows_, has_year)) < rows_.size() - 1;
  }

  bool has_header(const SampleRow& row) {
    if (plan_.header != Header::detect) return plan_.header == Header::present;
    const bool is_lone = plan_.lone_row_is_header && rows_.size() == 1 && row.numbers() == 0;
    const bool found = is_lone || looks_like_header(row);
    // Retort heads a single column so, and marks a first row of data that has the same word.
    const bool is_own =
        sample_.width == 1 && row.has_width(1) && row.cells[0].text == "value" && !row.cells[0].quoted;
    if (found && !has_numbers() && !is_own)
      warn(row.offset, "this row was taken for a header; if it is data, pass --no-header");
    if (!found && (has_numbers() ? may_be_headed_by_years(row) : sample_.width > 1))
      warn(row.offset, "this row was taken for data; pass --header or --no-header to say which it is");
    return found;
  }

  void name_columns(const SampleRow& header) {
    for (std::size_t column = 0; column < std::min(sample_.width, header.cells.size()); ++column)
      layout_.columns[column].name = header.cells[column].text;
  }

  /// `1,234` alone settles nothing, except between semicolons, which are there because commas are decimal.
  void note_decimal_marks(const std::vector<Cell>& cells) {
    const auto has_decimal_comma = [&](Cell cell) {
      const std::string_view text = trim(cell.text);
      return spelling_of(text) == Spelling::comma &&
             (sample_.separator == ';' || text.size() - text.find(',') != 4 || text.starts_with("0,"));
    };
    if (std::ranges::none_of(cells, has_decimal_comma)) return;
    layout_.decimal_comma = true;
    layout_.decimal_point = false;
  }

  void warn_of_doubtful_type(std::size_t column, const std::vector<Cell>& cells) {
    const auto padded = std::ranges::find_if(cells, has_leading_zero, &Cell::text);
    if (is_numeric(column) && padded != cells.end())
      warn(padded->offset, "this number loses its leading zero; to keep the column as text, use --columns");
    if (is_numeric(column)) warn_of_thousands(cells);
    if (!is_numeric(column) && std::ranges::all_of(cells, is_quantity, &Cell::text))
      warn(cells.front().offset, "this column was read as text; for numbers, remove the unit from its cells");
  }

  /// Among short whole numbers, a few that all have three decimals are more likely thousands.
  void warn_of_thousands(const std::vector<Cell>& cells) {
    const auto is_short = [](Cell cell) {
      return spelling_of(cell.text) == Spelling::integer && cell.text.size() <= (cell.text[0] == '-' ? 4 : 3);
    };
    const std::size_t shorts = std::ranges::count_if(cells, is_short);
    const std::size_t pointed = std::ranges::count_if(cells, may_mark_thousands, &Cell::text);
    if (layout_.decimal_point && shorts > 0 && pointed > 0 && shorts + pointed == cells.size())
      warn(std::ranges::find_if(cells, may_mark_thousands, &Cell::text)->offset,
           "this point was read as decimal; if it marks thousands, save the table without thousands "
           "separators");
  }

  void warn_of_total() {
    const std::string_view text = source_.text;
    const std::size_t line = text.rfind('\n', text.find_last_not_of(" \t\n,;")) + 1;
    const std::size_t start = line + (text.substr(line).starts_with('"') ? 1 : 0);
    for (const std::string_view word : {"Total", "TOTAL", "total"})
      if (line > layout_.body && has_numbers() && text.substr(start).starts_with(word))
        warn(line, "this looks like a row of totals, but was read as data");
  }

  const Source& source_;
  const ColumnPlan& plan_;
  Diagnostics& diagnostics_;
  const Sample sample_;
  const std::vector<SampleRow>& rows_ = sample_.rows;
  Layout layout_{.separator = sample_.separator, .decimal_comma = sample_.separator == ';'};
};

}  // namespace

Layout detect_layout(const Source& source, const ColumnPlan& plan, Diagnostics& diagnostics) {
  return Detector(source, plan, diagnostics).run();
}

void check_width(std::size_t width, std::size_t stated_types, Span where) {
  if (width > builtin::widest_tuple)
    refuse(where,
           fmt::format("this row is wider than the limit of {} cells; put each element on a line of its own",
                       builtin::widest_tuple));
  if (width < stated_types)
    refuse(where, fmt::format("--columns names {} types, but the table has {}", stated_types,
                              counted(width, "column")));
}

}  // namespace retort::tables
