#include "engine/tables/reading/find_layout.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/source/decoding.hpp"
#include "engine/base/source/typography.hpp"
#include "engine/base/source/wording.hpp"
#include "engine/tables/reading/json.hpp"
#include "engine/tables/reading/sample.hpp"

namespace retort::tables {
namespace {

bool is_named_as_json_lines(const Source& source) {
  const std::string extension = extension_of(source);
  return extension == ".jsonl" || extension == ".ndjson";
}

/// JSON Lines of one array are also a JSON array, and those of strings also CSV. Such files stay what they
/// are.
void warn_of_json_lines(const Source& source, bool has_json, Diagnostics& diagnostics) {
  if (!is_named_as_json_lines(source)) return;
  const std::size_t doubt = source.text.find(has_json ? '[' : '\\');
  if (doubt != std::string::npos)
    diagnostics.warn(place_in(source, doubt),
                     fmt::format("this was read as {}; for JSON Lines, pass --input-format jsonl",
                                 has_json ? "an array of rows" : "a cell of CSV, which has no escapes"));
}

/// A row of JSON objects may lack a key that a later one has.
void add_later_keys(std::vector<std::string>& keys, const InputOptions& options, std::string_view text) {
  if (keys.empty() || keys.front().empty()) return;
  const auto add = [&](const std::string& key) {
    if (!key.empty() && places_called(key, keys).empty() && text.find('"' + key + '"') != text.npos)
      keys.push_back(key);
  };
  std::ranges::for_each(options.picked, add);
  std::ranges::for_each(options.empty, add, &EmptyRule::column);
}

/// Options that name columns need a look at the header beforehand.
ColumnPlan plan_for(const Source& source, InputOptions options, std::optional<JsonForm> json,
                    Context& context) {
  if (!needs_header(options)) return plan_columns(options, {}, {});
  if (options.header == Header::detect && names_a_column(options)) options.header = Header::present;
  Diagnostics repeated_later;
  const Layout first =
      json ? first_json_row(source, *json, context.budget)
           : detect_layout(source, {options.header, options.lone_row_is_header}, repeated_later);
  if (first.columns.empty()) return {options.header};
  std::vector<std::string> header(first.columns.size());
  std::ranges::transform(first.columns, header.begin(), &Column::name);
  if (json) add_later_keys(header, options, source.text);
  const Span start = place_in(source, first.first_row);
  ColumnPlan plan = plan_columns(options, header, start);
  for (std::size_t place = 0; json && place < header.size(); ++place) plan.stated[place].name = header[place];
  if (options.picked.empty() && !plan.picked.empty())
    context.diagnostics.warn(start, fmt::format("only the columns that an earlier table has were read: {}",
                                                listed(options.wanted_names)));
  return plan;
}

}  // namespace

Layout find_layout(Source& source, const InputOptions& options, Context& context) {
  const bool is_stated = options.format == InputFormat::json_lines;
  std::optional<JsonForm> json;
  if (is_stated || is_json(source)) {
    if (!is_ascii(source.text)) source.text = straighten(Excerpt(source), context.budget).text();
    json = is_stated || has_json_lines(source) ? JsonForm::lines : JsonForm::array;
  }
  if (json != JsonForm::lines) warn_of_json_lines(source, json.has_value(), context.diagnostics);
  const ColumnPlan plan = plan_for(source, options, json, context);
  if (json) return convert_json(source, *json, plan, context.budget);
  Layout layout = detect_layout(source, plan, context.diagnostics);
  layout.picked = plan.picked;
  for (Column& column : layout.columns)
    if (column.is_picked) ColumnPlan::fit_empty_rule(column, source);
  return layout;
}

}  // namespace retort::tables
