// Each table's types are detected on its own, so two tables of the same thing may differ by chance.
#pragma once

#include <span>

#include "engine/tables/reading/input.hpp"

namespace retort::gamma {

/// A table of tuples or of single values, whose types no constructor makes agree with another's.
struct UnnamedTable {
  const tables::Input& input;
  const Table& rows;
  Span request;
};

/// Warns of tables that are alike, but for a column that is Int in one and Float in the other, or numbers in
/// one and digits as String in the other. Their author may mean that, so the types stay.
void warn_of_differing_types(std::span<const UnnamedTable> tables, Context& context);

}  // namespace retort::gamma
