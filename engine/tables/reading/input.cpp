#include "engine/tables/reading/input.hpp"

#include <algorithm>
#include <cassert>

#include <fmt/format.h>

#include "engine/base/source/decoding.hpp"
#include "engine/base/source/reading.hpp"
#include "engine/base/source/typography.hpp"
#include "engine/base/threads/slices.hpp"
#include "engine/language/terms/integer.hpp"
#include "engine/tables/reading/body.hpp"
#include "engine/tables/reading/headers.hpp"
#include "engine/tables/reading/json.hpp"
#include "engine/tables/reading/remarks.hpp"
#include "engine/tables/reading/row_parser.hpp"
#include "engine/tables/reading/spelling.hpp"

namespace retort::tables {
namespace {

/// Makes the terms of the cells that were left for later. One to a thread.
class Finisher {
 public:
  Finisher(const Source& source, char separator, TermStore& terms)
      : source_(source), cursor_{source.text, separator}, terms_(terms) {}

  Term finish(Term word, CellType type) {
    if (word.is_small() && type == CellType::real) return terms_.real(static_cast<double>(word.as_small()));
    if (!word.is_variable()) return word;
    cursor_.at = word.variable_index();
    const Cell cell = cursor_.next_cell();
    if (type == CellType::string) return terms_.string(string_in(cell, scratch_));
    const std::string_view text = trim(cell.text);
    if (type == CellType::integer) {
      scratch_ = is_digit(text[0]) || text[0] == '+' ? "" : "-";
      return *parse_integer(terms_, scratch_.append(std::ranges::find_if(text, is_digit), text.end()));
    }
    const std::optional<double> x = parse_real(text);
    if (!x) refuse(place_in(source_, cell.offset), "this number is out of a float's range");
    return terms_.real(*x);
  }

 private:
  const Source& source_;
  Cursor cursor_;
  TermStore& terms_;
  std::string scratch_;
};

std::vector<std::string> names_of(std::span<const Column> columns) {
  if (std::ranges::all_of(columns, &std::string::empty, &Column::name)) return {};
  std::vector<std::string> names(columns.size());
  std::ranges::transform(columns, names.begin(), &Column::name);
  return names;
}

/// The types are needed to read a table, so this takes a look at its header beforehand.
InputOptions with_types_by_name(InputOptions options, const Source& source, const Budget& budget) {
  if (options.types.empty() || options.typed_names.empty()) return options;
  Diagnostics repeated_later;
  const Layout layout = is_json(source) ? first_json_row(source, budget)
                                        : detect_layout(source, {options.header}, repeated_later);
  const auto places = places_of(options.typed_names, names_of(layout.columns));
  if (!places) return options;
  assert(options.types.size() <= places->size());
  StatedTypes types(places->size());
  for (std::size_t i = 0; i < options.types.size(); ++i) types[(*places)[i]] = options.types[i];
  options.types = std::move(types);
  return options;
}

template <typename Value>
void permute(std::vector<Value>& values, std::span<const std::size_t> order) {
  assert(order.size() == values.size());
  std::vector<Value> permuted;
  permuted.reserve(order.size());
  for (const std::size_t place : order) permuted.push_back(std::move(values[place]));
  values = std::move(permuted);
}

}  // namespace

Input Input::load(const std::string& path, const InputOptions& options, Context& context, Span asked) {
  return {display_name(path), read_bytes(path, largest_table, context.budget, asked, &context.workers),
          options, context};
}

Input::Input(std::string name, std::string bytes, const InputOptions& options, Context& context)
    : source_(decode(std::move(name), std::move(bytes), context.budget, context.diagnostics)) {
  const bool has_json = is_json(source_);
  if (has_json && !is_ascii(source_.text)) source_.text = straighten(Excerpt(source_), context.budget).text();
  const InputOptions own = with_types_by_name(options, source_, context.budget);
  Layout layout = has_json ? convert_json(source_, own, context.budget)
                           : detect_layout(source_, own, context.diagnostics);
  Body body = parse_body(source_, layout, context);
  warn_of_remarks(source_, layout, options.header, body.remarks, context);
  if (body.columns.empty() || body.columns.front().empty()) {
    context.diagnostics.warn({}, fmt::format("the table '{}' has no rows of data", source_.name));
    return;
  }
  separator_ = layout.separator;
  columns_ = std::move(layout.columns);
  cells_ = std::move(body.columns);
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    CellType& type = columns_[column].type;
    const std::uint8_t seen = body.seen[column];
    if ((seen & seen_real) != 0) type = CellType::real;
    unfinished_.push_back(type == CellType::string || (seen & seen_deferred) != 0 ||
                          (type == CellType::real && (seen & seen_integer) != 0));
  }
}

std::vector<std::string> Input::names() const {
  return names_of(columns_);
}

void Input::reorder(std::span<const std::size_t> order) {
  permute(columns_, order);
  permute(cells_, order);
  permute(unfinished_, order);
}

void Input::widen(std::size_t column) {
  if (columns_[column].type != CellType::integer) return;
  columns_[column].type = CellType::real;
  unfinished_[column] = true;
}

std::vector<Table::Column> Input::take(TermStore& terms, Context& context) {
  for (std::size_t column = 0; column < cells_.size(); ++column) {
    if (!unfinished_[column]) continue;
    Slices(rows(), context.workers).run([&](std::size_t /*slice*/, std::size_t begin, std::size_t end) {
      Finisher finisher(source_, separator_, terms);
      for (Term& cell : polled(std::span(cells_[column]).subspan(begin, end - begin), context.budget))
        cell = finisher.finish(cell, columns_[column].type);
    });
  }
  std::string().swap(source_.text);
  return std::move(cells_);
}

StatedTypes parse_cell_types(std::string_view names) {
  StatedTypes types;
  for (std::size_t at = 0; at <= names.size();) {
    const std::size_t end = std::min(names.find(',', at), names.size());
    const std::string name = in_small_letters(trim(names.substr(at, end - at)));
    if (name != "int" && name != "float" && name != "string")
      refuse({}, fmt::format("--columns takes int, float or string for each column, not '{}'", name));
    types.emplace_back(name == "int"     ? CellType::integer
                       : name == "float" ? CellType::real
                                         : CellType::string);
    at = end + 1;
  }
  return types;
}

}  // namespace retort::tables
