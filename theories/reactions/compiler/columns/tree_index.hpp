// An ordered index for a relation that gains and loses rows: a B-tree, by the hash of some keys and then by
// one column.
#pragma once

#include <optional>

#include <absl/container/btree_set.h>

#include "theories/reactions/compiler/columns/indexes.hpp"

namespace retort::compiled {

struct Relation;

/// It takes in new rows and drops removed ones as it is searched, so only one thread may use it.
class TreeIndex {
 public:
  struct End {
    Term value;
    bool strict;
  };
  /// The rows with these keys, and perhaps with others of the same hash, from one end to the other.
  struct Search {
    std::span<const Word> keys;
    std::optional<End> from;
    std::optional<End> to;
  };

  TreeIndex(std::vector<std::size_t> key_columns, std::size_t column, bool is_descending)
      : key_columns_(std::move(key_columns)), column_(column), rows_(Order{is_descending}) {}

  /// The live row that follows `last`, or with `no_row` the first. `no_row` if there is none.
  RowNumber next(const Relation& relation, const Search& search, RowNumber last, const Budget& budget);
  /// The relation's rows have moved.
  void clear();

 private:
  struct Entry {
    Word hash;
    Term value;
    std::int64_t row;  // In a search, a number before or after those of all rows.
  };
  struct Order {
    using is_transparent = void;

    bool is_before(Term a, Term b) const { return is_descending ? TermLess()(b, a) : TermLess()(a, b); }
    bool operator()(const Entry& a, const Entry& b) const {
      if (a.hash != b.hash) return a.hash < b.hash;
      return a.value == b.value ? a.row < b.row : is_before(a.value, b.value);
    }
    bool operator()(const Entry& a, Word hash) const { return a.hash < hash; }
    bool operator()(Word hash, const Entry& b) const { return hash < b.hash; }

    bool is_descending;
  };

  void take_in(const Relation& relation, const Budget& budget);

  std::vector<std::size_t> key_columns_;
  std::size_t column_;
  absl::btree_set<Entry, Order> rows_;
  std::size_t seen_ = 0;  // The rows before this one have been taken in.
};

}  // namespace retort::compiled
