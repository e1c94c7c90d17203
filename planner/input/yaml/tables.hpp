// Initial facts from tables: the key `tables`, and `--input`.
#pragma once

#include "engine/base/context.hpp"
#include "engine/tables/reading/input.hpp"
#include "planner/input/yaml/lexicon.hpp"

namespace retort::planner {

struct TableSource {
  Excerpt predicate;
  std::string path;
  Span asked;
};

/// The predicate that a table's rows became facts of.
struct TableUse {
  PredicateId predicate;
  Span first_row;
};

/// Adds a fact for each row. A cell is a number if it is written as one, and otherwise a name.
std::optional<TableUse> read_table(const TableSource& table, tables::Header header, Lexicon& lexicon,
                                   Context& context);

/// Once the whole problem is read: refuses a table whose facts nothing mentions, where others of that name
/// have another number of arguments.
void check_width(const TableUse& table, const Description& description);

}  // namespace retort::planner
