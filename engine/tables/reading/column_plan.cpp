#include "engine/tables/reading/column_plan.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "engine/tables/reading/spelling.hpp"

namespace retort::tables {
namespace {

/// A name comes before a number, as columns may be called `2023` and `2024`.
std::size_t place_of(const std::string& column, Names header, Span start) {
  const std::vector<std::size_t> named = places_called(column, header);
  if (named.size() == 1) return named.front();
  if (named.size() > 1)
    refuse(start, fmt::format("columns {} and {} are both called '{}'; give the number of one", named[0] + 1,
                              named[1] + 1, column));
  if (is_digits(column)) {
    std::size_t number = 0;
    std::from_chars(column.data(), column.data() + column.size(), number);
    if (number >= 1 && number <= header.size()) return number - 1;
    refuse(start, fmt::format("there is no column {}: the table has {}, counted from 1", column,
                              counted(header.size(), "column")));
  }
  if (std::ranges::all_of(header, &std::string::empty))
    refuse(start,
           fmt::format("there is no column '{}', as the table has no header; give its number", column));
  refuse(start, fmt::format("there is no column '{}': the first row has {}{}", column, listed(header),
                            suggestion(column, header)));
}

std::vector<std::size_t> picked_places(const InputOptions& options, Names header, Span start) {
  if (options.picked.empty() && options.wanted_names.size() < header.size())
    return places_among(options.wanted_names, header).value_or(std::vector<std::size_t>());
  std::vector<std::size_t> places;
  places.reserve(options.picked.size());
  for (const std::string& column : options.picked) {
    const std::size_t place = place_of(column, header, start);
    if (std::ranges::count(places, place) > 0)
      refuse(start, fmt::format("the column '{}' is selected twice", column));
    places.push_back(place);
  }
  return places;
}

}  // namespace

Column ColumnPlan::column(std::size_t place) const {
  return place < stated.size() ? stated[place] : otherwise;
}

bool ColumnPlan::allows_empty_cells() const {
  return otherwise.empty ||
         std::ranges::any_of(stated, [](const Column& column) { return column.empty.has_value(); });
}

void ColumnPlan::fit_empty_rule(Column& column, const Source& source) {
  if (!column.empty || !column.empty->value) return;
  const Spelling spelling = spelling_of(*column.empty->value);
  const bool wants_integer = column.is_stated && column.type != CellType::real;
  const bool is_number =
      spelling == Spelling::integer ||
      ((spelling == Spelling::point || spelling == Spelling::power) && parse_real(*column.empty->value));
  const bool fits = !is_numeric(column.type) ? !is_number || !column.empty->column.empty()
                    : column.type == CellType::count
                        ? is_digits(*column.empty->value) && column.empty->value->size() <= most_small_digits
                    : wants_integer ? spelling == Spelling::integer
                                    : is_number;
  if (fits) return;
  if (!column.empty->column.empty())
    refuse({}, fmt::format("'{}' cannot stand for an empty cell in column '{}' of '{}', which holds {}",
                           *column.empty->value, column.empty->column, source.name,
                           wants_integer ? "integers" : "numbers"));
  column.empty.reset();
}

bool needs_header(const InputOptions& options) {
  return !options.picked.empty() || !options.wanted_names.empty() ||
         (!options.types.empty() && !options.typed_names.empty()) ||
         !std::ranges::all_of(options.empty, &std::string::empty, &EmptyRule::column);
}

bool names_a_column(const InputOptions& options) {
  const auto is_name = [](const std::string& column) { return !column.empty() && !is_digits(column); };
  return std::ranges::any_of(options.picked, is_name) ||
         std::ranges::any_of(options.empty, is_name, &EmptyRule::column);
}

ColumnPlan plan_columns(const InputOptions& options, Names header, Span start) {
  ColumnPlan plan{options.header, options.lone_row_is_header};
  plan.picked = picked_places(options, header, start);
  plan.otherwise.is_picked = plan.picked.empty();
  for (const EmptyRule& rule : options.empty)
    if (rule.column.empty()) plan.otherwise.empty = rule;
  plan.stated.assign(std::max(header.size(), options.types.size()), plan.otherwise);
  for (const std::size_t place : plan.picked) plan.stated[place].is_picked = true;
  for (const EmptyRule& rule : options.empty)
    if (!rule.column.empty()) plan.stated[place_of(rule.column, header, start)].empty = rule;

  plan.stated_types = options.types.size();
  const std::vector<std::size_t> typed =
      plan.picked.empty() ? places_of(options.typed_names, header).value_or(plan.picked) : plan.picked;
  if (!typed.empty() && typed.size() < options.types.size())
    refuse(start,
           fmt::format("{} types are stated for {}", options.types.size(), counted(typed.size(), "column")));
  for (std::size_t i = 0; i < options.types.size(); ++i) {
    if (!options.types[i]) continue;
    Column& column = plan.stated[typed.empty() ? i : typed[i]];
    column.type = *options.types[i];
    column.is_stated = true;
  }
  return plan;
}

}  // namespace retort::tables
