#include "gamma/translation/column_types.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "engine/tables/reading/headers.hpp"
#include "engine/tables/reading/spelling.hpp"

namespace retort::gamma {
namespace {

/// The first rows settle that a column is text, so they show whether it has numerals too.
constexpr std::size_t most_examined_cells = 1000;

/// What a column holds. `numerals` are strings, of which some are spelled as numbers.
enum class Holding { integers, floats, numerals, words };

struct Profile {
  const UnnamedTable* table;
  std::vector<std::string> names;
  std::vector<Holding> holdings;
};

Holding holding_of(tables::CellType type, std::span<const Term> cells) {
  if (type == tables::CellType::integer) return Holding::integers;
  if (type == tables::CellType::real) return Holding::floats;
  if (type == tables::CellType::term) return Holding::words;
  const auto is_spelled_as_number = [](Term cell) {
    return tables::spelling_of(cell.as_string()) != tables::Spelling::word;
  };
  return std::ranges::any_of(cells.first(std::min(cells.size(), most_examined_cells)), is_spelled_as_number)
             ? Holding::numerals
             : Holding::words;
}

Profile profile_of(const UnnamedTable& table) {
  Profile profile{&table, table.input.names()};
  for (std::size_t column = 0; column < table.rows.columns.size(); ++column)
    profile.holdings.push_back(holding_of(table.input.columns()[column].type, table.rows.columns[column]));
  return profile;
}

/// The columns whose detected types differ. There are none if the tables hold different things.
std::vector<std::size_t> differing_columns(const Profile& one, const Profile& other) {
  if (one.holdings.size() != other.holdings.size()) return {};
  if (!one.names.empty() && !other.names.empty() && !tables::are_same_names(one.names, other.names))
    return {};
  std::vector<std::size_t> differing;
  for (std::size_t column = 0; column < one.holdings.size(); ++column) {
    const tables::Column& first = one.table->input.columns()[column];
    const tables::Column& second = other.table->input.columns()[column];
    if (first.type == second.type) continue;
    if (one.holdings[column] == Holding::words || other.holdings[column] == Holding::words) return {};
    if (!first.is_stated && !second.is_stated) differing.push_back(column);
  }
  return differing;
}

std::string type_and_file(const Profile& profile, std::size_t column) {
  const Holding holding = profile.holdings[column];
  return fmt::format("{} in {}",
                     holding == Holding::integers ? "Int"
                     : holding == Holding::floats ? "Float"
                                                  : "String",
                     profile.table->request.source->text);
}

std::string describe_difference(const Profile& earlier, const Profile& later, std::size_t column) {
  const std::vector<std::string>& names = earlier.names.empty() ? later.names : earlier.names;
  const bool has_name = !names.empty() && !names[column].empty();
  return fmt::format(
      "column {}{} is {} but {}, so their rows are elements of different types; to give them one type, use "
      "--columns",
      column + 1, has_name ? fmt::format(" ({})", names[column]) : "", type_and_file(earlier, column),
      type_and_file(later, column));
}

}  // namespace

void warn_of_differing_types(std::span<const UnnamedTable> tables, Context& context) {
  std::vector<Profile> seen;
  for (const UnnamedTable& table : tables) {
    Profile profile = profile_of(table);
    const auto is_repeated = [&](const Profile& earlier) {
      return earlier.holdings == profile.holdings && earlier.names == profile.names;
    };
    if (std::ranges::any_of(seen, is_repeated)) continue;
    std::set<std::size_t> reported;
    for (const Profile& earlier : polled(seen, context.budget))
      for (const std::size_t column : differing_columns(earlier, profile))
        if (reported.insert(column).second)
          context.diagnostics.warn(table.request, describe_difference(earlier, profile, column));
    seen.push_back(std::move(profile));
  }
}

}  // namespace retort::gamma
