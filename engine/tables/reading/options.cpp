#include "engine/tables/reading/options.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/base/source/unicode.hpp"
#include "engine/tables/reading/cells.hpp"

namespace retort::tables {

std::vector<std::string> parse_list(std::string_view text, std::string_view what, Span where) {
  std::vector<std::string> items;
  try {
    for (Cursor cursor{text, ','}; !cursor.row_ended;) {
      const Cell cell = cursor.next_cell();
      if (cell.text.empty()) refuse(where, fmt::format("{} has an empty item in '{}'", what, text));
      items.emplace_back(cell.text);
    }
  } catch (const Fault& fault) {
    refuse(where, fmt::format("{}: {}", what, fault.cause));
  }
  return items;
}

CellType parse_cell_type(std::string_view name, std::string_view what, Span where) {
  const std::string word = in_small_letters(trim(name));
  const auto* found = std::ranges::find(cell_type_names, word);
  if (found == cell_type_names.end())
    refuse(where,
           fmt::format("{} takes int, float, string, term, count or constructor for each column, not '{}'{}",
                       what, word,
                       what == "--columns" ? "; --select picks columns" : "; 'select' picks columns"));
  return static_cast<CellType>(found - cell_type_names.begin());
}

StatedTypes parse_cell_types(std::string_view names) {
  StatedTypes types;
  for (const std::string& name : parse_list(names, "--columns"))
    types.emplace_back(parse_cell_type(name, "--columns"));
  return types;
}

EmptyRule empty_rule(std::string column, std::string meaning) {
  return {std::move(column), meaning == "skip" ? std::nullopt : std::optional(std::move(meaning))};
}

std::vector<EmptyRule> parse_empty_rules(std::string_view text, std::string_view what, Span where) {
  std::vector<EmptyRule> rules;
  for (const std::string_view item : parse_list(text, what, where)) {
    const std::size_t equals = item.find('=');
    rules.push_back(empty_rule(std::string(equals == item.npos ? "" : trim(item.substr(0, equals))),
                               std::string(trim(item.substr(equals + 1)))));
  }
  if (std::ranges::count(rules, "", &EmptyRule::column) > 1)
    refuse(where, fmt::format("{} has two meanings for all columns; name a column, as in km=0,skip", what));
  return rules;
}

}  // namespace retort::tables
