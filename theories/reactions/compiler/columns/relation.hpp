// The elements of one shape, as columns of words.
#pragma once

#include <deque>
#include <map>
#include <span>
#include <vector>

#include "engine/base/limits/budget.hpp"
#include "theories/reactions/compiler/columns/indexes.hpp"
#include "theories/reactions/compiler/columns/tree_index.hpp"

namespace retort::compiled {

/// What a settled row's byte in `states` says.
namespace state {
constexpr std::uint8_t clean = 0;
constexpr std::uint8_t dirty = 1;
constexpr std::uint8_t removed = 2;
}  // namespace state

/// The members are public, since generated code reads and writes them. The rows lie so:
///
///     0 ........ settled ........ next ........ size ........ capacity
///       in the indexes      free         waiting        free             and in `ranges`, more that wait
///
/// After the element's cells come the computed columns, which only settled rows have filled in, and last the
/// number of copies, if it counts them.
struct Relation {
  Relation(Term element_shape, bool counts, Globals& words);

  std::size_t width() const { return width_; }
  std::size_t count_column() const { return columns.size() - 1; }
  /// With their copies; at most the largest `std::uint64_t`.
  std::uint64_t elements() const;
  /// Settled, waiting and in ranges; at most the largest `std::uint64_t`.
  std::uint64_t rows() const;
  bool has_waiting_rows() const { return next < size || !ranges.empty(); }
  /// Whether the counts are as drawn above. Generated code must leave them so.
  bool is_consistent() const;
  /// Interns it.
  Term element(std::size_t row, TermStore& terms) const;
  /// Some cell of the column. There must be a row, and none may have been removed.
  Term sample(std::size_t column) const;

  /// Makes room for more waiting rows. Throws `std::bad_alloc` past the rows that a `RowNumber` can count.
  void reserve(std::size_t more);
  /// As `reserve`, but asks the budget for the memory, and throws `Stopped` at a limit.
  void reserve(std::size_t more, Budget& budget);
  void append(std::span<const Term> cells, std::uint64_t copies);
  void append(Table table);
  /// Turns this many numbers of the ranges into waiting rows, or all that are left.
  void unroll(std::uint64_t count, Budget& budget);

  /// Before any row settles, and the same each time: makes so many computed columns, and these hash indexes.
  void start_indexes(std::size_t computed, std::span<const std::vector<std::size_t>> keys, Budget& budget);
  /// From now on the indexes and the list of dirty rows have room for all the rows for which the columns
  /// have.
  void make_eager(Budget& budget);
  /// Makes the relation resident: sorts all its rows by these columns, and settles them.
  void settle_all(std::span<const std::size_t> order, Workers& workers, Budget& budget);
  /// Closes the gaps that a streamed relation's rows have left, once that pays. Rows keep their order.
  void tidy(Budget& budget);
  bool has_much_garbage() const;
  /// Drops an eager relation's removed rows. `moved` gets the new number of each row, or `no_row`.
  void compact(Buffer<RowNumber>& moved, Budget& budget);
  /// Makes a row of a resident relation dirty: one with the least cell in the column, or else the greatest.
  void mark_extreme_row(std::size_t column, bool least);
  /// Takes the dirty rows of a resident relation, in the order of their numbers if they are many.
  void take_dirty_rows(Buffer<RowNumber>& taken, Workers& workers);

  /// Each is built when it is first asked for.
  HashIndex& hash_index(const std::vector<std::size_t>& key, Budget& budget);
  /// The one on all the cells, which must have been built.
  const HashIndex& whole_index() const;
  TreeIndex& tree_index(const std::vector<std::size_t>& key, std::size_t column, bool is_descending);
  DenseIndex& dense_index(const std::vector<std::size_t>& key, Workers& workers, Budget& budget);

  /// Leaves the relation empty. Unless it is resident, it can be filled again.
  void move_to(Contents& contents, TermStore& terms);
  void clear();

  Globals& globals;
  const Term shape;
  const bool is_counted;
  std::vector<Table::Column> columns;  ///< Each as long as `capacity`.
  Buffer<std::uint8_t> states;
  Buffer<RowNumber> dirty_rows;
  std::deque<Range> ranges;
  std::deque<HashIndex> hash_indexes;

  std::uint64_t expected_rows = 0;  ///< How many it may well come to have.

  Word& settled = globals.add();
  Word& next = globals.add();
  Word& size = globals.add();
  Word& capacity = globals.add();
  Word& first = globals.add();      ///< No earlier row is alive.
  Word& removed = globals.add();    ///< How many of the settled rows are.
  Word& dirty = globals.add();      ///< How much of `dirty_rows` is in use.
  Word& entry_end = globals.add();  ///< Rows from here on stay waiting when an eager relation takes them in.
  Word& states_address = globals.add();
  Word& dirty_rows_address = globals.add();
  std::vector<Word*> column_addresses;

 private:
  void grow(std::size_t more, const Budget* budget);
  void publish_addresses();
  void fill_further_columns(std::size_t from, std::size_t to);
  void move_counted_to(Contents& contents, TermStore& terms);
  void drop_removed_rows();
  void close_gap();

  std::size_t width_;
  Budget* eager_budget_ = nullptr;
  std::map<std::vector<std::size_t>, DenseIndex> dense_indexes_;
  std::map<std::tuple<std::vector<std::size_t>, std::size_t, bool>, TreeIndex> tree_indexes_;
};

}  // namespace retort::compiled
