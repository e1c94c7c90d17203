#include "engine/tables/reading/json.hpp"

#include <algorithm>
#include <iterator>
#include <limits>
#include <map>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "engine/base/source/decoding.hpp"
#include "engine/base/source/unicode.hpp"
#include "engine/tables/reading/sample.hpp"
#include "engine/tables/reading/spelling.hpp"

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
  JsonRows(const Source& source, const InputOptions& options, const Budget& budget)
      : source_(source), options_(options), budget_(budget) {}

  /// The parser sees a zero and spaces in the place of each long integer.
  void parse() {
    std::string shortened = long_integers_.empty() ? "" : source_.text;
    for (const auto& [offset, number] : long_integers_)
      shortened.replace(offset, number.size(), number.size(), ' ')[offset] = '0';
    start_ = last_read_ = shortened.empty() ? source_.text.data() : shortened.data();
    nlohmann::json::sax_parse(
        TrackedByte{start_, &last_read_}, TrackedByte{start_ + source_.text.size(), &last_read_}, this,
        nlohmann::json::input_format_t::json, /*strict=*/true, /*ignore_comments=*/true);
  }

  bool null() { fail("a cell must be a number or a string, not null"); }
  bool boolean(bool /*value*/) { fail("a cell must be a number or a string, not true or false"); }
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
    if (!parse_real(text)) fail(out_of_range);
    return add(text, CellType::real);
  }
  bool string(const std::string& text) {
    const Spelling spelling = spelling_of(text);
    const Column stated = column_as_stated(options_, column_);
    const bool wants_number = stated.is_stated && stated.type != CellType::string;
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
  bool stops_after_row = false;

 private:
  static constexpr const char* out_of_range = "this number is out of a float's range";

  /// What a column holds that cannot stand together.
  struct Extremes {
    bool has_float = false;
    std::optional<Span> beyond_floats;  // An integer.
  };

  Span here() const { return place_in(source_, last_read_ - start_); }
  [[noreturn]] void fail(std::string cause) const { refuse(here(), std::move(cause)); }

  [[noreturn]] void refuse_top_level() const {
    fail("a JSON table must be an array, as in [1, 2] or [[1, 2], [3, 4]]");
  }

  bool enter() {
    if (++depth_ > 2) fail("a cell must be a number or a string, not an array or an object");
    return true;
  }

  bool leave() { return --depth_ != 1 || end_row(); }

  void add_column(const std::string& name) {
    layout.columns.emplace_back(column_as_stated(options_, row_.size())).name = name;
    row_.emplace_back();
    extremes_.emplace_back();
    check_width(row_.size(), {}, here());
  }

  bool add_integer(std::string_view text) {
    if (text.size() > most_digits) fail(fmt::format("this integer has more than {} digits", most_digits));
    return add(std::string(text), CellType::integer, !parse_real(text));
  }

  bool add(std::string cell, CellType type, bool is_beyond_floats = false) {
    if (depth_ == 0) refuse_top_level();
    if (column_ == row_.size()) {
      if (!csv.empty())
        fail(fmt::format("this row has more cells than the first, which has {}", row_.size()));
      add_column("");
    }
    check_type(type);
    check_range(type, is_beyond_floats);
    row_[column_++] = std::move(cell);
    return depth_ != 1 || end_row();
  }

  void check_range(CellType found, bool is_beyond_floats) {
    const CellType type = layout.columns[column_].type;
    if (type == CellType::string) return;
    Extremes& seen = extremes_[column_];
    seen.has_float = seen.has_float || type == CellType::real || found == CellType::real;
    if (is_beyond_floats) seen.beyond_floats = here();
    if (seen.has_float && seen.beyond_floats) refuse(*seen.beyond_floats, out_of_range);
  }

  void check_type(CellType found) {
    const bool is_stated = layout.columns[column_].is_stated;
    CellType& type = layout.columns[column_].type;
    if (csv.empty() && !is_stated) type = found;
    if (is_stated && type == CellType::string) return;
    if ((type == CellType::string) != (found == CellType::string))
      fail(fmt::format("this is a {}, but column {} holds {}, as {}",
                       found == CellType::string ? "string" : "number", column_ + 1,
                       type == CellType::string ? "strings" : "numbers",
                       is_stated ? "--columns says" : "in the first row"));
    if (is_stated && type == CellType::integer && found == CellType::real) fail("this is not an integer");
  }

  /// Says whether to go on.
  bool end_row() {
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
    return !stops_after_row;
  }

  const Source& source_;
  const InputOptions& options_;
  const Budget& budget_;
  const std::map<std::size_t, std::string_view> long_integers_ = find_long_integers(source_.text, budget_);
  const char* start_ = nullptr;  // Of the text that the parser reads.
  const char* last_read_ = nullptr;
  std::size_t depth_ = 0;
  std::vector<std::string> row_;
  std::vector<Extremes> extremes_;
  std::size_t column_ = 0;
};

}  // namespace

bool is_json(const Source& source) {
  const std::size_t start = source.text.find_first_not_of(" \t\n");
  const std::string extension = extension_of(source);
  if (start == std::string::npos || extension == ".csv" || extension == ".tsv") return false;
  return extension == ".json" || source.text[start] == '[' || source.text[start] == '{';
}

Layout first_json_row(const Source& source, const Budget& budget) {
  const InputOptions none;
  JsonRows rows(source, none, budget);
  rows.stops_after_row = true;
  rows.parse();
  return std::move(rows.layout);
}

Layout convert_json(Source& source, const InputOptions& options, const Budget& budget) {
  JsonRows rows(source, options, budget);
  rows.parse();
  source.text = std::move(rows.csv);
  return std::move(rows.layout);
}

}  // namespace retort::tables
