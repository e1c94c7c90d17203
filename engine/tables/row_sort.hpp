// Sorts the rows of a table.
#pragma once

#include <span>

#include "engine/base/threads/workers.hpp"
#include "engine/tables/contents.hpp"

namespace retort {

/// By the first column in the order of `compare`, then by the second, and so on. If it is stopped, the rows
/// stay as they were.
void sort_rows(std::span<Table::Column* const> columns, Workers& workers, const Poller& poller = {});

/// As `sort_rows`, for one column that is known to have no repeats.
void sort_different_cells(Table::Column& cells, Workers& workers, const Poller& poller);

/// The least and greatest of some cells, which mean something only if all are small integers.
struct Extent {
  bool all_small = true;
  std::int64_t least = Term::largest_small;
  std::int64_t greatest = Term::least_small;

  std::uint64_t span() const { return least <= greatest ? greatest - least : 0; }
};
Extent extent_of(std::span<const Term> cells, Workers& workers);

}  // namespace retort
