#include "engine/tables/reading/input.hpp"

#include <algorithm>
#include <cassert>

#include <absl/container/flat_hash_set.h>
#include <fmt/format.h>

#include "engine/base/source/decoding.hpp"
#include "engine/base/source/wording.hpp"
#include "engine/base/threads/slices.hpp"
#include "engine/tables/reading/body.hpp"
#include "engine/tables/reading/find_layout.hpp"
#include "engine/tables/reading/finisher.hpp"
#include "engine/tables/reading/remarks.hpp"
#include "engine/tables/reading/row_groups.hpp"
#include "engine/tables/reading/row_parser.hpp"
#include "engine/tables/reading/spelling.hpp"
#include "engine/tables/reading/term_text.hpp"

namespace retort::tables {
namespace {

template <typename Value>
void permute(std::vector<Value>& values, std::span<const std::size_t> order) {
  assert(order.size() <= values.size());
  std::vector<Value> permuted;
  permuted.reserve(order.size());
  for (const std::size_t place : order) permuted.push_back(std::move(values[place]));
  values = std::move(permuted);
}

}  // namespace

Input::Input(Source& source, const InputOptions& options, Context& context) {
  read(source, options, context);
}

Input::Input(std::string name, std::string bytes, const InputOptions& options, Context& context) {
  Source source = decode(std::move(name), std::move(bytes), context.budget, context.diagnostics);
  read(source, options, context);
}

Input::Input(std::string name, RowGroup rows, bool has_exact_types, Context& context)
    : counts_(std::move(rows.counts)) {
  if (!counts_.empty()) counts_.resize(rows.rows, 1);
  Source source{std::move(name), std::move(rows.csv)};
  Layout layout;
  for (const CellType type : rows.types)
    layout.columns.push_back({.type = type, .is_stated = has_exact_types});
  Body body = parse_body(source, layout, context);
  keep(source, std::move(layout), std::move(body), context);
  assert(this->rows() == rows.rows);
}

void Input::read(Source& source, const InputOptions& options, Context& context) {
  Layout layout = find_layout(source, options, context);
  Body body = parse_body(source, layout, context);
  warn_of_remarks(source, layout, options.header, body.remarks, context);
  const std::string name = source.name;
  if (!body.columns.empty() && !body.columns.front().empty())
    keep(source, std::move(layout), std::move(body), context);
  if (rows() > 0) return;
  columns_.clear();
  cells_.clear();
  context.diagnostics.warn({}, fmt::format("the table '{}' has no rows of data", name));
}

void Input::keep(Source& source, Layout layout, Body body, Context& context) {
  source_ = {source.name, std::exchange(source.text, {})};
  separator_ = layout.separator;
  columns_ = std::move(layout.columns);
  cells_.reserve(columns_.size());
  bool has_rows_to_skip = false;
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    CellType& type = columns_[column].type;
    const std::uint8_t seen = body.seen[column];
    if ((seen & seen_real) != 0) type = CellType::real;
    cells_.push_back(
        {std::move(body.columns[column]), !is_numeric(type) || (seen & seen_deferred) != 0 ||
                                              (type == CellType::real && (seen & seen_integer) != 0)});
    if ((seen & seen_empty) == 0) continue;
    if (columns_[column].empty->value) {
      fill_empty_cells(column);
    } else {
      has_rows_to_skip = true;
    }
  }
  if (!layout.picked.empty()) reorder(layout.picked);
  if (has_rows_to_skip) skip_rows_with_empty_cells();
  take_counts();
  try {
    for (std::size_t column = 0; column < columns_.size(); ++column)
      if (columns_[column].type == CellType::term) find_forms(column, context);
  } catch (const Fault& fault) {
    refuse(place_in(source_, fault.offset), fault.cause);
  }
}

// The value becomes one more cell at the end of the text, to which the empty ones point.
void Input::fill_empty_cells(std::size_t column) {
  CellType& type = columns_[column].type;
  const std::string& value = *columns_[column].empty->value;
  if (type == CellType::integer && spelling_of(value) != Spelling::integer) type = CellType::real;
  source_.text += '\n';
  const Term filling = type == CellType::count ? Term::small(static_cast<std::int64_t>(count_in(value, 0)))
                                               : Term::variable(source_.text.size());
  source_.text += '"';
  for (const char c : value) source_.text.append(c == '"' ? 2 : 1, c);
  source_.text += '"';
  std::ranges::replace(cells_[column].words, empty_cell, filling);
  cells_[column].is_unfinished = true;
}

void Input::skip_rows_with_empty_cells() {
  std::size_t kept = 0;
  for (std::size_t row = 0; row < rows(); ++row) {
    if (std::ranges::any_of(cells_, [&](const Cells& cells) { return cells.words[row] == empty_cell; }))
      continue;
    for (Cells& cells : cells_) cells.words[kept] = cells.words[row];
    ++kept;
  }
  for (Cells& cells : cells_) cells.words.resize(kept);
}

void Input::take_counts() {
  const auto found = std::ranges::find(columns_, CellType::count, &Column::type);
  if (found == columns_.end()) return;
  if (columns_.size() == 1 || std::ranges::count(columns_, CellType::count, &Column::type) > 1)
    refuse({}, fmt::format("the table '{}' can have one column of counts, beside those of what is counted",
                           source_.name));
  const auto cells = cells_.begin() + (found - columns_.begin());
  counts_.resize(rows());
  std::ranges::transform(cells->words, counts_.begin(), &Term::as_small);
  cells_.erase(cells);
  columns_.erase(found);
}

void Input::find_forms(std::size_t column, Context& context) {
  constexpr std::size_t longest_quoted_term = 40;
  const Slices slices(rows(), context.workers);
  std::vector<absl::flat_hash_set<std::string>> found(slices.count());
  slices.run([&](std::size_t slice, std::size_t begin, std::size_t end) {
    Cursor cursor{source_.text, separator_};
    std::string scratch;
    std::string form;
    for (const Term word :
         polled(std::span(cells_[column].words).subspan(begin, end - begin), context.budget)) {
      const Cell cell = deferred_cell(word, cursor);
      const std::string_view text = string_in(cell, scratch);
      form.clear();
      try {
        append_form(form, text);
      } catch (const Fault& fault) {
        throw Fault{cell.offset,
                    fmt::format("'{}' is no term: {}", shortened(text, longest_quoted_term), fault.cause)};
      }
      if (found[slice].insert(form).second && found[slice].size() > most_forms) break;
    }
  });
  std::vector<std::string> forms;
  for (const auto& part : found) forms.insert(forms.end(), part.begin(), part.end());
  std::ranges::sort(forms);
  forms.erase(std::ranges::unique(forms).begin(), forms.end());
  if (forms.size() > most_forms)
    throw Fault{static_cast<std::uint32_t>(cells_[column].words.front().variable_index()),
                fmt::format("the terms of this column have more than {} different forms", most_forms)};
  cells_[column].forms = std::move(forms);
}

bool Input::may_hold_terms(std::size_t column, Context& context) {
  if (columns_[column].type != CellType::string || columns_[column].is_stated) return false;
  try {
    if (forms(column).empty()) find_forms(column, context);
  } catch (const Fault&) {
    return false;
  }
  return std::ranges::none_of(forms(column),
                              [](const std::string& form) { return form[0] == '0' || form[0] == '"'; });
}

std::vector<std::string> Input::names() const {
  if (std::ranges::all_of(columns_, &std::string::empty, &Column::name)) return {};
  std::vector<std::string> names(columns_.size());
  std::ranges::transform(columns_, names.begin(), &Column::name);
  return names;
}

void Input::reorder(std::span<const std::size_t> order) {
  permute(columns_, order);
  permute(cells_, order);
}

void Input::widen(std::size_t column) {
  if (columns_[column].type != CellType::integer) return;
  columns_[column].type = CellType::real;
  cells_[column].is_unfinished = true;
}

std::vector<Table::Column> Input::take(const Program& program, Context& context) {
  const Slices slices(rows(), context.workers);
  std::vector<Table::Column> columns;
  columns.reserve(cells_.size());
  for (std::size_t column = 0; column < cells_.size(); ++column) {
    Table::Column& words = columns.emplace_back(std::move(cells_[column].words));
    if (!cells_[column].is_unfinished) continue;
    slices.run([&](std::size_t /*slice*/, std::size_t begin, std::size_t end) {
      finish_cells(std::span(words).subspan(begin, end - begin), columns_[column].type, source_, separator_,
                   program, context.budget);
    });
  }
  std::string().swap(source_.text);
  return columns;
}

}  // namespace retort::tables
