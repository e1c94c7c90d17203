// What a user can say of a table, on the command line or under a program's key `tables`.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/source/source.hpp"

namespace retort::tables {

enum class CellType {
  integer,
  real,
  string,
  term,         ///< A value in the language's syntax, as in `[1, 2]` or `True`.
  count,        ///< The number of copies of the row, and no field of it.
  constructor,  ///< The row's own. The rows may then differ in width.
};
/// In the order of the enumeration.
constexpr std::array<std::string_view, 6> cell_type_names = {"int",  "float", "string",
                                                             "term", "count", "constructor"};

inline bool is_numeric(CellType type) {
  return type == CellType::integer || type == CellType::real || type == CellType::count;
}

enum class Header { detect, present, absent };

enum class InputFormat { detect, json_lines, text };
constexpr std::array<std::string_view, 3> input_format_names = {"auto", "jsonl", "text"};

/// By column, as far as the user states them. The others are detected.
using StatedTypes = std::vector<std::optional<CellType>>;

/// What an empty cell means.
struct EmptyRule {
  std::string column;  ///< A name or a number. Empty for every column that has no rule of its own.
  std::optional<std::string> value;  ///< Without one, the row is left out.
};

struct InputOptions {
  Header header = Header::detect;
  StatedTypes types;  ///< Of the columns that are picked.
  /// The header that `types` were stated for. Under the same names in another order, each follows its name.
  std::vector<std::string> typed_names;
  std::vector<std::string> picked;  ///< Names, or numbers from 1. Empty for all.
  /// If nothing is picked, and the header has all these names and more, these are.
  std::vector<std::string> wanted_names;
  std::vector<EmptyRule> empty;
  InputFormat format = InputFormat::detect;
  /// One row of words alone is a header, whatever the words are.
  bool lone_row_is_header = false;
};

/// The items between commas, of which none is empty. One that holds a comma stands in double quotes.
std::vector<std::string> parse_list(std::string_view text, std::string_view what, Span where = {});
CellType parse_cell_type(std::string_view name, std::string_view what, Span where = {});
/// The value of `--columns`, as in `string,int,float`.
StatedTypes parse_cell_types(std::string_view names);
/// `skip` or a value.
EmptyRule empty_rule(std::string column, std::string meaning);
/// The value of `--empty`, as in `skip`, `0` or `km=0,town=skip`.
std::vector<EmptyRule> parse_empty_rules(std::string_view text, std::string_view what, Span where = {});

}  // namespace retort::tables
