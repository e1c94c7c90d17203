#include "gamma/data/input.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/source/decoding.hpp"
#include "engine/source/reading.hpp"
#include "engine/terms/integer.hpp"
#include "gamma/data/body.hpp"
#include "gamma/data/json.hpp"
#include "gamma/data/row_parser.hpp"
#include "gamma/data/spelling.hpp"
#include "theories/multiset/contents/slices.hpp"

namespace retort::data {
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

}  // namespace

Input Input::load(const std::string& path, const InputOptions& options, Context& context) {
  return {display_name(path), read_bytes(path, largest_table, context.budget, {}, &context.workers), options,
          context};
}

Input::Input(std::string name, std::string bytes, const InputOptions& options, Context& context)
    : source_(decode(std::move(name), std::move(bytes), context.budget, context.diagnostics)) {
  Layout layout = is_json(source_) ? convert_json(source_, options, context.budget)
                                   : detect_layout(source_, options, context.diagnostics);
  Body body = parse_body(source_, layout, context);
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
      for (Term& cell : std::span(cells_[column]).subspan(begin, end - begin)) {
        context.budget.check();
        cell = finisher.finish(cell, columns_[column].type);
      }
    });
  }
  std::string().swap(source_.text);
  return std::move(cells_);
}

std::vector<CellType> parse_cell_types(std::string_view names) {
  std::vector<CellType> types;
  for (std::size_t at = 0; at <= names.size();) {
    const std::size_t end = std::min(names.find(',', at), names.size());
    const std::string name = in_small_letters(trim(names.substr(at, end - at)));
    if (name != "int" && name != "float" && name != "string")
      refuse({}, fmt::format("--columns takes int, float or string for each column, not '{}'", name));
    types.push_back(name == "int" ? CellType::integer : name == "float" ? CellType::real : CellType::string);
    at = end + 1;
  }
  return types;
}

}  // namespace retort::data
