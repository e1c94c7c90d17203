#include "gamma/data/json.hpp"

#include <algorithm>
#include <iterator>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "engine/source/decoding.hpp"
#include "engine/source/typography.hpp"
#include "engine/source/unicode.hpp"
#include "gamma/data/sample.hpp"
#include "gamma/data/spelling.hpp"

namespace retort::data {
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

/// Receives nlohmann's SAX events.
class JsonRows {
 public:
  JsonRows(const Source& source, const InputOptions& options, const Budget& budget)
      : source_(source), options_(options), budget_(budget) {}

  void parse() {
    const char* const text = source_.text.data();
    nlohmann::json::sax_parse(
        TrackedByte{text, &last_read_}, TrackedByte{text + source_.text.size(), &last_read_}, this,
        nlohmann::json::input_format_t::json, /*strict=*/true, /*ignore_comments=*/true);
  }

  bool null() { fail("a cell must be a number or a string, not null"); }
  bool boolean(bool /*value*/) { fail("a cell must be a number or a string, not true or false"); }
  bool binary(nlohmann::json::binary_t& /*value*/) { fail("a cell must be a number or a string"); }
  bool number_integer(std::int64_t n) { return add(std::to_string(n), CellType::integer); }
  bool number_unsigned(std::uint64_t n) { return add(std::to_string(n), CellType::integer); }
  bool number_float(double /*x*/, const std::string& text) {
    if (!parse_real(text)) fail("this number is out of a float's range");
    return add(text, spelling_of(text) == Spelling::integer ? CellType::integer : CellType::real);
  }
  bool string(const std::string& text) {
    const Spelling spelling = spelling_of(text);
    const bool wants_number = column_ < options_.types.size() && options_.types[column_] != CellType::string;
    if (wants_number && (spelling == Spelling::integer || spelling == Spelling::point))
      return number_float(0, text);
    std::string cell;
    append_string(cell, is_ascii(text) ? text : composed(text), false);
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
    if (column_ == layout.columns.size() || layout.columns[column_].name != name)
      column_ = std::ranges::find(layout.columns, name, &Column::name) - layout.columns.begin();
    if (column_ == layout.columns.size()) {
      if (!csv.empty()) fail(fmt::format("the first row has no key '{}'", name));
      add_column(name);
    }
    if (!row_[column_].empty()) fail(fmt::format("the key '{}' is given twice", name));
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

 private:
  Span here() const { return place_in(source_, last_read_ - source_.text.data()); }
  [[noreturn]] void fail(std::string cause) const { refuse(here(), std::move(cause)); }

  [[noreturn]] void refuse_top_level() const {
    fail("a JSON table must be an array, as in [1, 2] or [[1, 2], [3, 4]]");
  }

  bool enter() {
    if (++depth_ > 2) fail("a cell must be a number or a string, not an array or an object");
    return true;
  }

  bool leave() {
    if (--depth_ == 1) end_row();
    return true;
  }

  void add_column(const std::string& name) {
    layout.columns.push_back({name});
    row_.emplace_back();
    check_width(row_.size(), {}, here());
  }

  bool add(std::string cell, CellType type) {
    if (depth_ == 0) refuse_top_level();
    if (column_ == row_.size()) {
      if (!csv.empty())
        fail(fmt::format("this row has more cells than the first, which has {}", row_.size()));
      add_column("");
    }
    check_type(type);
    row_[column_++] = std::move(cell);
    if (depth_ == 1) end_row();
    return true;
  }

  void check_type(CellType found) {
    const bool is_stated = column_ < options_.types.size();
    CellType& type = layout.columns[column_].type;
    if (csv.empty()) type = is_stated ? options_.types[column_] : found;
    if (is_stated && type == CellType::string) return;
    if ((type == CellType::string) != (found == CellType::string))
      fail(fmt::format("this is a {}, but column {} holds {}, as {}",
                       found == CellType::string ? "string" : "number", column_ + 1,
                       type == CellType::string ? "strings" : "numbers",
                       is_stated ? "--columns says" : "in the first row"));
    if (is_stated && type == CellType::integer && found == CellType::real) fail("this is not an integer");
  }

  void end_row() {
    budget_.check();
    if (row_.empty()) fail("this row has no cells");
    check_width(row_.size(), options_, here());
    for (std::size_t column = 0; column < row_.size(); ++column) {
      const std::string& name = layout.columns[column].name;
      if (row_[column].empty())
        fail(name.empty() ? fmt::format("this row has fewer cells than the first, which has {}", row_.size())
                          : fmt::format("this row lacks the key '{}'", name));
      csv.append(row_[column]) += column + 1 < row_.size() ? ',' : '\n';
      row_[column].clear();
    }
    column_ = 0;
  }

  const Source& source_;
  const InputOptions& options_;
  const Budget& budget_;
  const char* last_read_ = source_.text.data();
  std::size_t depth_ = 0;
  std::vector<std::string> row_;
  std::size_t column_ = 0;
};

}  // namespace

bool is_json(const Source& source) {
  const std::size_t start = source.text.find_first_not_of(" \t\n");
  const std::string extension = extension_of(source);
  if (start == std::string::npos || extension == ".csv" || extension == ".tsv") return false;
  return extension == ".json" || source.text[start] == '[' || source.text[start] == '{';
}

Layout convert_json(Source& source, const InputOptions& options, const Budget& budget) {
  if (!is_ascii(source.text)) source.text = straighten(Excerpt(source), budget).text();
  JsonRows rows(source, options, budget);
  rows.parse();
  source.text = std::move(rows.csv);
  return std::move(rows.layout);
}

}  // namespace retort::data
