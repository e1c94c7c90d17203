// The indexes of a relation. They are built here; generated code searches them, and adds to a hash index.
#pragma once

#include <span>
#include <vector>

#include "engine/base/limits/budget.hpp"
#include "engine/tables/contents.hpp"
#include "engine/tables/row_sort.hpp"
#include "theories/reactions/compiler/columns/globals.hpp"

namespace retort::compiled {

using RowNumber = std::uint32_t;
constexpr RowNumber no_row = ~RowNumber{0};

/// Chains the rows whose keys have one hash. A removed row stays in its chain until a search meets it.
struct HashIndex {
  /// For each key but the last, the hash becomes `(hash + key) * multiplier`, and then so for what the number
  /// of chains leaves of the last. The hash's high bits plus the last key choose the chain. So integers that
  /// lie close together have neighbouring chains, and never collide.
  static constexpr Word multiplier = 0x9E3779B97F4A7C15;

  HashIndex(std::vector<std::size_t> key, Globals& words) : key_columns(std::move(key)), globals(words) {}

  /// Leaves room for more rows, and for `room` in all. A chain has its newest row first. A limit leaves the
  /// index useless.
  void build(std::span<const Table::Column> columns, std::size_t rows, Budget& budget, std::size_t room = 0);

  std::vector<std::size_t> key_columns;
  Globals& globals;
  Buffer<RowNumber> heads;
  Buffer<RowNumber> links;  ///< By row: the next in its chain.
  Word& heads_address = globals.add();
  Word& links_address = globals.add();
  Word& shift = globals.add();
  Word& high_shift = globals.add();  ///< Takes the last key's word to what the chains leave of it.
  Word& mask = globals.add();
  Word& capacity = globals.add();
};

/// For a relation that is sorted by integer keys. A key's *place* has the key's columns as its digits.
struct DenseIndex {
  DenseIndex(std::span<const Table::Column> columns, std::span<const std::size_t> key,
             std::vector<Extent> key_extents, Workers& workers, Budget& budget);

  std::vector<Extent> extents;
  Buffer<RowNumber> starts;  ///< The rows of a place are those from its start up to the next place's.
  /// Empty, or for each place a row before which all its rows have been removed.
  Buffer<RowNumber> live_starts;
  bool unique = false;  ///< No place has two rows.
  bool direct = false;  ///< Each has exactly one, so a place is a row's number.
};

/// The ordered index is the relation's own order: the first of the sorted rows with a cell not below the
/// value, or with `past_equal` above it.
std::size_t bisect(const Table::Column& column, std::size_t begin, std::size_t end, Term value,
                   bool past_equal);

}  // namespace retort::compiled
