#include "engine/tables/reading/json.hpp"

#include <algorithm>
#include <iterator>
#include <limits>
#include <map>
#include <numeric>
#include <utility>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "engine/base/source/decoding.hpp"
#include "engine/base/source/unicode.hpp"
#include "engine/tables/reading/sample.hpp"
#include "engine/tables/reading/spelling.hpp"
#include "engine/tables/reading/term_text.hpp"

namespace retort::tables {
namespace {

/// The parser's events carry no position, so its iterator leaves one behind.
struct TrackedByte {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  reference operator*() const { return *at; }
  TrackedByte& operator++() {
    *last_read = at++;
    return *this;
  }
  bool operator==(const TrackedByte& other) const { return at == other.at; }

  const char* at;
  const char** last_read;
};

/// nlohmann reads an integer of more than 64 bits as a float, and refuses one that is too large even for
/// that. These are found beforehand, by their offsets.
std::map<std::size_t, std::string_view> find_long_integers(std::string_view text, const Budget& budget) {
  constexpr std::size_t longest_float = std::numeric_limits<double>::max_exponent10;
  const auto past = [&](std::string_view closer, std::size_t from) {
    return std::min(text.find(closer, from), text.size()) + closer.size();
  };
  const auto is_in_number = [](char c) {
    return is_digit(c) || c == '-' || c == '+' || c == '.' || c == 'e' || c == 'E';
  };
  std::map<std::size_t, std::string_view> found;
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view rest = text.substr(at);
    if (rest[0] == '"') {
      for (++at; at < text.size() && text[at] != '"';) at += text[at] == '\\' ? 2 : 1;
      ++at;
    } else if (rest.starts_with("//") || rest.starts_with("/*")) {
      at = past(rest[1] == '/' ? "\n" : "*/", at + 2);
    } else if (rest[0] == '-' || is_digit(rest[0])) {
      budget.check();
      const std::string_view number(rest.begin(), std::ranges::find_if_not(rest, is_in_number));
      if (number.size() > longest_float && spelling_of(number) == Spelling::integer)
        found.emplace(at, number);
      at += number.size();
    } else {
      ++at;
    }
  }
  return found;
}

/// Receives nlohmann's SAX events.
class JsonRows {
 public:
  JsonRows(const Source& source, JsonForm form, const ColumnPlan& plan, const Budget& budget)
      : source_(source), form_(form), plan_(plan), budget_(budget) {
    for (const Column& column : plan.stated)
      if (!column.name.empty()) add_column(column.name);
  }

  /// The parser sees a zero and spaces in the place of each long integer.
  void parse() {
    std::string shortened = long_integers_.empty() ? "" : source_.text;
    for (const auto& [offset, number] : long_integers_)
      shortened.replace(offset, number.size(), number.size(), ' ')[offset] = '0';
    start_ = last_read_ = shortened.empty() ? source_.text.data() : shortened.data();
    const std::string_view text(start_, source_.text.size());
    if (form_ == JsonForm::array) return parse(text);
    for (std::size_t at = 0; at < text.size() && (!stops_after_row || rows_ == 0);) {
      const std::string_view line = text.substr(at, text.find('\n', at) - at);
      at += line.size() + 1;
      depth_ = 1;
      if (!trim(line).empty()) parse(line);
    }
  }

  /// Gives the rule for empty cells to the columns that it fits.
  void finish() {
    for (std::size_t column = 0; column < layout.columns.size(); ++column) {
      if (!seen_[column].has_type && !layout.columns[column].is_stated && layout.columns[column].empty &&
          spelling_of(layout.columns[column].empty->value.value_or("0")) == Spelling::word)
        layout.columns[column].type = CellType::string;
      if (layout.columns[column].is_picked) ColumnPlan::fit_empty_rule(layout.columns[column], source_);
      if (seen_[column].empty && !layout.columns[column].empty)
        refuse(*seen_[column].empty,
               "this cell is empty, and the value for empty cells is of another type than its column");
    }
    layout.picked = plan_.picked;
    if (rows_ == 0 || !may_be_blank_) return;
    if (layout.picked.empty()) {
      layout.picked.resize(layout.columns.size());
      std::iota(layout.picked.begin(), layout.picked.end(), 0);
    }
    layout.columns.push_back({.is_picked = false});
  }

  bool null() {
    if (is_ignored()) return pass();
    if (!current().empty)
      fail("a cell must be a number or a string, not null; pass --empty skip, or a value as in --empty 0");
    seen_[column_].empty = here();
    return put({});
  }
  bool boolean(bool value) { return add(value ? "True" : "False", CellType::term); }
  bool binary(nlohmann::json::binary_t& /*value*/) { fail("a cell must be a number or a string"); }
  bool number_integer(std::int64_t n) { return add(std::to_string(n), CellType::integer); }
  bool number_unsigned(std::uint64_t n) {
    // The parser has read one byte past the number.
    const auto long_one = long_integers_.find(last_read_ - start_ - 1);
    return long_one != long_integers_.end() ? add_integer(long_one->second)
                                            : add(std::to_string(n), CellType::integer);
  }
  bool number_float(double /*x*/, const std::string& text) {
    if (spelling_of(text) == Spelling::integer) return add_integer(text);
    if (!parse_real(text) && !is_ignored()) fail(out_of_range);
    return add(text, CellType::real);
  }
  bool string(const std::string& text) {
    if (is_ignored()) return pass();
    const Spelling spelling = spelling_of(text);
    const bool wants_number = current().is_stated && is_numeric(current().type);
    if (current().empty && text.empty()) return null();
    if (wants_number && (spelling == Spelling::integer || spelling == Spelling::point))
      return number_float(0, text);
    std::string cell;
    append_string(cell, is_ascii(text) ? text : composed(text), false);
    if (current().type == CellType::term && current().is_stated) check_term(text);
    return add(std::move(cell), CellType::string);
  }

  bool start_array(std::size_t /*size*/) { return enter(); }
  bool start_object(std::size_t /*size*/) {
    if (depth_ == 0) refuse_top_level();
    return enter();
  }
  bool end_array() { return leave(); }
  bool end_object() { return leave(); }

  bool key(const std::string& name) {
    if (depth_ > 2) return true;
    if (column_ >= layout.columns.size() || layout.columns[column_].name != name)
      column_ = std::ranges::find(layout.columns, name, &Column::name) - layout.columns.begin();
    if (column_ == layout.columns.size()) {
      if (!plan_.picked.empty()) return true;
      if (rows_ > 0)
        fail(fmt::format("the first row has no key '{}'; --select picks the keys to read", name));
      add_column(name);
    }
    if (row_[column_] && layout.columns[column_].is_picked)
      fail(fmt::format("the key '{}' is given twice", name));
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const std::exception& error) {
    std::string_view cause = error.what();
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash != cause.npos ? dash + 3 : cause.find(' ') + 1);
    fail(fmt::format("this is not valid JSON: {}",
                     cause.substr(0, std::min(cause.find("; last read"), cause.find(" parsing '")))));
  }

  std::string csv;
  Layout layout;
  bool stops_after_row = false;

 private:
  static constexpr const char* out_of_range = "this number is out of a float's range";

  /// What a column was seen to hold.
  struct Seen {
    bool has_type = false;
    bool has_float = false;
    std::optional<Span> beyond_floats;  // An integer.
    std::optional<Span> empty;
  };

  void parse(std::string_view text) {
    nlohmann::json::sax_parse(TrackedByte{text.begin(), &last_read_}, TrackedByte{text.end(), &last_read_},
                              this, nlohmann::json::input_format_t::json, /*strict=*/true,
                              /*ignore_comments=*/true);
  }

  Span here() const { return place_in(source_, last_read_ - start_); }
  [[noreturn]] void fail(std::string cause) const { refuse(here(), std::move(cause)); }

  [[noreturn]] void refuse_top_level() const {
    fail("a JSON table must be an array, as in [1, 2] or [[1, 2], [3, 4]], or have one whole row a line");
  }

  bool enter() {
    if (depth_ >= 2 && !is_ignored())
      fail(
          "a cell must be a number or a string, not an array or an object; --select picks the columns to "
          "read");
    ++depth_;
    return true;
  }

  bool leave() { return --depth_ == 1 ? end_row() : depth_ != 2 || pass(); }

  void add_column(const std::string& name) {
    layout.columns.emplace_back(plan_.column(row_.size())).name = name;
    row_.emplace_back();
    seen_.emplace_back();
    if (!stops_after_row && plan_.picked.empty()) check_width(row_.size(), 0, here());
  }

  /// Whether the value that was read belongs to no column that is picked. If it does, `current` is that
  /// column.
  bool is_ignored() {
    if (depth_ == 0) refuse_top_level();
    if (depth_ > 2) return true;
    if (column_ >= row_.size()) {
      if (!plan_.picked.empty() && (rows_ > 0 || (!row_.empty() && !layout.columns.front().name.empty())))
        return true;
      if (rows_ > 0) fail(fmt::format("this row has more cells than the first, which has {}", row_.size()));
      add_column("");
    }
    return !current().is_picked;
  }
  Column& current() { return layout.columns[column_]; }

  /// These two end a cell, and say whether to go on.
  bool pass() { return depth_ > 2 || put({}); }
  bool put(std::string cell) {
    if (column_ < row_.size()) row_[column_++] = std::move(cell);
    return depth_ != 1 || end_row();
  }

  void check_term(const std::string& text) const {
    try {
      std::string form;
      append_form(form, text);
    } catch (const Fault& fault) {
      fail("this is no term: " + fault.cause);
    }
  }

  bool add_integer(std::string_view text) {
    if (is_ignored()) return pass();
    if (text.size() > most_digits) fail(fmt::format("this integer has more than {} digits", most_digits));
    return add(std::string(text), CellType::integer, !parse_real(text));
  }

  bool add(std::string cell, CellType type, bool is_beyond_floats = false) {
    if (is_ignored()) return pass();
    check_type(type);
    check_range(type, is_beyond_floats);
    if (current().type == CellType::count) {
      try {
        count_in(cell, 0);
      } catch (const Fault& fault) {
        fail(fault.cause);
      }
    }
    return put(std::move(cell));
  }

  void check_range(CellType found, bool is_beyond_floats) {
    const CellType type = layout.columns[column_].type;
    if (!is_numeric(type)) return;
    Seen& seen = seen_[column_];
    seen.has_float = seen.has_float || type == CellType::real || found == CellType::real;
    if (is_beyond_floats) seen.beyond_floats = here();
    if (seen.has_float && seen.beyond_floats) refuse(*seen.beyond_floats, out_of_range);
  }

  void check_type(CellType found) {
    const bool is_stated = layout.columns[column_].is_stated;
    CellType& type = layout.columns[column_].type;
    if (!std::exchange(seen_[column_].has_type, true) && !is_stated) type = found;
    if (is_stated && !is_numeric(type)) return;
    const auto noun = [](CellType kind) {
      return is_numeric(kind) ? "number" : kind == CellType::string ? "string" : "truth value";
    };
    if (is_numeric(type) ? !is_numeric(found) : type != found)
      fail(fmt::format("this is a {}, but column {} holds {}s, as {}", noun(found), column_ + 1, noun(type),
                       is_stated ? "--columns says" : "in the first row"));
    if (is_stated && type == CellType::integer && found == CellType::real) fail("this is not an integer");
  }

  /// Says whether to go on.
  bool end_row() {
    budget_.check();
    if (row_.empty()) fail("this row has no cells");
    if (!stops_after_row && plan_.picked.empty()) check_width(row_.size(), plan_.stated_types, here());
    for (std::size_t column = 0; column < row_.size(); ++column) {
      const Column& stated = layout.columns[column];
      if (!row_[column] && stated.is_picked) {
        if (stated.name.empty())
          fail(fmt::format("this row has fewer cells than the first, which has {}", row_.size()));
        if (!stated.empty)
          fail(fmt::format("this row lacks the key '{}'; pass --empty skip, or a value as in --empty 0",
                           stated.name));
        seen_[column].empty = here();
      }
      if (row_[column]) csv += *row_[column];
      csv += ',';
      row_[column].reset();
    }
    // A row of nothing but empty cells would be passed over as a blank line.
    if (may_be_blank_) csv += "0,";
    csv.back() = '\n';
    ++rows_;
    column_ = 0;
    return !stops_after_row;
  }

  const Source& source_;
  JsonForm form_;
  const ColumnPlan& plan_;
  const bool may_be_blank_ = plan_.allows_empty_cells();
  const Budget& budget_;
  const std::map<std::size_t, std::string_view> long_integers_ = find_long_integers(source_.text, budget_);
  const char* start_ = nullptr;  // Of the text that the parser reads.
  const char* last_read_ = nullptr;
  std::size_t depth_ = 0;
  std::size_t rows_ = 0;
  std::vector<std::optional<std::string>> row_;
  std::vector<Seen> seen_;
  std::size_t column_ = 0;
};

}  // namespace

bool is_json(const Source& source) {
  const std::size_t start = source.text.find_first_not_of(" \t\n");
  const std::string extension = extension_of(source);
  if (start == std::string::npos || extension == ".csv" || extension == ".tsv") return false;
  return extension == ".json" || source.text[start] == '[' || source.text[start] == '{';
}

bool is_json_value(std::string_view text) {
  return nlohmann::json::accept(text);
}

bool has_json_lines(const Source& source) {
  const std::string_view text = std::string_view(source.text).substr(source.text.find_first_not_of(" \t\n"));
  const std::size_t end = text.find('\n');
  const std::size_t next = text.find_first_not_of(" \t\n", end);
  const bool has_more = next != text.npos && text[next] != '/';
  return (has_more || text.front() == '{') && is_json_value(text.substr(0, end));
}

Layout first_json_row(const Source& source, JsonForm form, const Budget& budget) {
  const ColumnPlan none{.otherwise = {.is_picked = false}};
  JsonRows rows(source, form, none, budget);
  rows.stops_after_row = true;
  rows.parse();
  return std::move(rows.layout);
}

Layout convert_json(Source& source, JsonForm form, const ColumnPlan& plan, const Budget& budget) {
  JsonRows rows(source, form, plan, budget);
  rows.parse();
  rows.finish();
  source.text = std::move(rows.csv);
  return std::move(rows.layout);
}

}  // namespace retort::tables
