#include "theories/reactions/compiler/columns/relation.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include <absl/container/flat_hash_map.h>

#include "engine/base/limits/polling.hpp"
#include "engine/base/threads/slices.hpp"
#include "engine/language/terms/walk.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::compiled {
namespace {

/// Moves to a longer array, and touches only what is in use.
template <typename T>
void lengthen(Buffer<T>& array, std::size_t used, std::size_t length, const Budget* budget) {
  Buffer<T> longer(length);
  const auto copy = [&](std::size_t from, std::size_t to) {
    std::copy_n(array.begin() + from, to - from, longer.begin() + from);
  };
  budget != nullptr ? in_pieces(0, used, *budget, copy) : copy(0, used);
  array.swap(longer);
}

}  // namespace

Relation::Relation(Term element_shape, bool counts, Globals& words)
    : globals(words), shape(element_shape), is_counted(counts), width_(variables_of(shape).size()) {
  columns.resize(width_ + (is_counted ? 1 : 0));
  for (std::size_t i = 0; i < columns.size(); ++i) column_addresses.push_back(&globals.add());
  entry_end = no_row;
}

std::uint64_t Relation::elements() const {
  std::uint64_t total = rows();
  for (std::size_t row = 0; is_counted && row < size; ++row) {
    if (row < settled ? states[row] == state::removed : row < next) continue;
    total += std::min<std::uint64_t>(columns.back()[row].as_small() - 1, ~total);
  }
  return total;
}

Term Relation::element(std::size_t row, TermStore& terms) const {
  std::vector<Term> cells(width());
  for (std::size_t i = 0; i < width(); ++i) cells[i] = columns[i][row];
  return Row{shape, cells}.term(terms);
}

void Relation::start_indexes(std::size_t computed, std::span<const std::vector<std::size_t>> keys,
                             Budget& budget) {
  while (columns.size() < width_ + computed + (is_counted ? 1 : 0)) {
    columns.emplace(columns.begin() + width_, capacity);
    column_addresses.push_back(&globals.add());
  }
  publish_addresses();
  for (HashIndex& index : hash_indexes) index.build(columns, 0, budget, index.capacity);
  for (const std::vector<std::size_t>& key : keys) hash_index(key, budget);
}

const HashIndex& Relation::whole_index() const {
  const auto index = std::ranges::find_if(hash_indexes, [&](const HashIndex& each) {
    return std::ranges::equal(each.key_columns, std::views::iota(std::size_t{0}, width()));
  });
  assert(index != hash_indexes.end());
  return *index;
}

void Relation::make_eager(Budget& budget) {
  eager_budget_ = &budget;
  lengthen(dirty_rows, dirty, capacity, &budget);
  for (HashIndex& index : hash_indexes) index.build(columns, settled, budget, capacity);
  publish_addresses();
}

void Relation::fill_further_columns(std::size_t from, std::size_t to) {
  if (is_counted) std::fill(columns.back().begin() + from, columns.back().begin() + to, Term::small(1));
}

std::uint64_t Relation::rows() const {
  std::uint64_t count = settled - removed + (size - next);
  for (const Range& range : ranges) count += std::min(range.rows(), ~count);
  return count;
}

bool Relation::is_consistent() const {
  const auto holds_all = [&](const Table::Column& column) { return column.size() >= capacity; };
  const auto has_room = [&](const HashIndex& index) { return settled <= index.capacity; };
  return first <= settled && removed <= settled && dirty <= settled && settled <= next && next <= size &&
         size <= capacity && std::ranges::all_of(columns, holds_all) &&
         std::ranges::all_of(hash_indexes, has_room);
}

Term Relation::sample(std::size_t column) const {
  return size != 0 ? columns[column][0] : Term::small(ranges.front().first);
}

void Relation::publish_addresses() {
  for (std::size_t i = 0; i < columns.size(); ++i) *column_addresses[i] = word_of(columns[i].data());
  states_address = word_of(states.data());
  dirty_rows_address = word_of(dirty_rows.data());
}

void Relation::grow(std::size_t more, const Budget* budget) {
  if (more >= no_row - size) throw std::bad_alloc();
  // Room costs nothing until it is written, and saves copying. An eager relation's indexes are filled in
  // full.
  const std::size_t likely =
      eager_budget_ != nullptr ? 0 : std::min<std::size_t>(tuning::boldest_growth * size, expected_rows);
  const std::size_t length =
      std::min<std::size_t>(std::max({size + more, 2 * size + 16, likely}), no_row - 1);
  for (Table::Column& column : columns) lengthen(column, size, length, budget);
  lengthen(states, settled, length, budget);
  capacity = length;
  publish_addresses();
  if (eager_budget_ != nullptr) make_eager(*eager_budget_);
}

void Relation::reserve(std::size_t more) {
  if (more > capacity - size) grow(more, nullptr);
}

void Relation::reserve(std::size_t more, Budget& budget) {
  if (more <= capacity - size) return;
  budget.reserve((size + std::min<std::size_t>(more, no_row) * columns.size()) * sizeof(Term));
  grow(more, &budget);
}

void Relation::append(std::span<const Term> cells, std::uint64_t copies) {
  const std::uint64_t count = is_counted ? 1 : copies;
  reserve(count);
  for (std::size_t i = 0; i < width(); ++i) std::fill_n(columns[i].begin() + size, count, cells[i]);
  if (is_counted) columns.back()[size] = Term::small(static_cast<std::int64_t>(copies));
  size += count;
}

void Relation::append(Table table) {
  const std::size_t count = table.rows();
  if (size == 0 && count < no_row && count > capacity) {
    states.resize(count);
    std::ranges::move(table.columns, columns.begin());
    for (Table::Column& column : columns) column.resize(count);
    capacity = count;
    publish_addresses();
  } else {
    reserve(count);
    for (std::size_t i = 0; i < width(); ++i) std::ranges::copy(table.columns[i], columns[i].begin() + size);
  }
  fill_further_columns(size, size + count);
  size += count;
}

void Relation::unroll(std::uint64_t count, Budget& budget) {
  constexpr std::uint64_t rows_between_polls = 1 << 20;
  while (count != 0 && !ranges.empty()) {
    Range& range = ranges.front();
    budget.check();
    reserve(std::min(count, range.rows()), budget);
    const std::uint64_t taken = std::min({count, range.rows(), rows_between_polls});
    std::generate_n(columns[0].begin() + size, taken,
                    [n = range.first]() mutable { return Term::small(n++); });
    fill_further_columns(size, size + taken);
    size += taken;
    count -= taken;
    range.first += static_cast<std::int64_t>(taken);
    if (range.rows() == 0) ranges.pop_front();
  }
}

void Relation::settle_all(std::span<const std::size_t> order, Workers& workers, Budget& budget) {
  unroll(rows(), budget);
  for (Table::Column& column : columns) column.resize(size);
  capacity = size;
  if (!order.empty()) {
    budget.reserve(2 * size * sizeof(Term));
    std::vector<std::size_t> all(order.begin(), order.end());
    for (std::size_t column = 0; column < width(); ++column)
      if (std::ranges::count(order, column) == 0) all.push_back(column);
    std::vector<Table::Column*> by_priority;
    by_priority.reserve(all.size());
    for (const std::size_t column : all) by_priority.push_back(&columns[column]);
    sort_rows(by_priority, workers, budget);
  }
  budget.check();
  states.assign(size, state::clean);
  dirty_rows.resize(size);
  settled = next = size;
  publish_addresses();
}

void Relation::drop_removed_rows() {
  const auto drop_from = [&](Table::Column& column) {
    std::size_t kept = 0;
    for (std::size_t row = first; row < settled; ++row) {
      column[kept] = column[row];
      kept += states[row] != state::removed ? 1 : 0;
    }
  };
  if (removed != 0) std::ranges::for_each(columns, drop_from);
  for (auto& [key, index] : tree_indexes_) index.clear();
  settled -= std::exchange(removed, 0);
  first = 0;
}

void Relation::close_gap() {
  if (next == settled) return;
  for (Table::Column& column : columns)
    std::copy(column.begin() + next, column.begin() + size, column.begin() + settled);
  size -= next - settled;
  next = settled;
}

bool Relation::has_much_garbage() const {
  // An eager relation's indexes are as long as its columns, however few rows there are.
  const std::uint64_t rebuilt = eager_budget_ != nullptr ? std::max(settled, capacity) : settled;
  return removed > rebuilt / tuning::removed_share + tuning::spare_removed_rows;
}

void Relation::compact(Buffer<RowNumber>& moved, Budget& budget) {
  assert(is_consistent() && settled == size);
  moved.resize(settled);
  RowNumber kept = 0;
  for (std::size_t row = 0; row < settled; ++row)
    moved[row] = states[row] == state::removed ? no_row : kept++;
  drop_removed_rows();
  next = size = settled;
  dirty = 0;
  for (std::size_t row = 0; row < moved.size(); ++row) {
    if (moved[row] == no_row) continue;
    states[moved[row]] = states[row];
    if (states[row] == state::dirty) dirty_rows[dirty++] = moved[row];
  }
  for (HashIndex& index : hash_indexes) index.build(columns, settled, budget, capacity);
}

void Relation::tidy(Budget& budget) {
  assert(is_consistent());
  if (has_much_garbage()) {
    drop_removed_rows();
    std::fill_n(states.begin(), settled, state::clean);
    for (HashIndex& index : hash_indexes) index.build(columns, settled, budget);
  }
  if (next - settled >= size - next) close_gap();
}

void Relation::mark_extreme_row(std::size_t column, bool least) {
  if (settled == 0) return;
  Term extreme = columns[column].front();
  for (const Term cell : columns[column])
    if (least ? TermLess()(cell, extreme) : TermLess()(extreme, cell)) extreme = cell;
  const std::size_t row = std::ranges::find(columns[column], extreme) - columns[column].begin();
  if (states[row] != state::clean) return;
  states[row] = state::dirty;
  dirty_rows[dirty++] = row;
}

void Relation::take_dirty_rows(Buffer<RowNumber>& taken, Workers& workers) {
  assert(is_consistent());
  taken.resize(0);
  if (dirty < tuning::least_scanned_dirty_rows || dirty < settled / tuning::scanned_dirty_share) {
    taken.insert(taken.end(), dirty_rows.begin(), dirty_rows.begin() + dirty);
    dirty = 0;
    return;
  }
  // Each slice gathers its rows in its own stretch of the list, which is no longer needed.
  const Slices slices(settled, workers);
  std::vector<std::span<RowNumber>> found(slices.count());
  slices.run([&](std::size_t slice, std::size_t begin, std::size_t end) {
    RowNumber* const list = &dirty_rows[begin];
    const std::uint8_t* const marks = states.data();
    std::size_t count = 0;
    for (std::size_t row = begin; row < end; ++row) {
      list[count] = row;
      count += marks[row] & state::dirty;
    }
    found[slice] = {list, count};
  });
  for (const std::span<RowNumber> list : found) taken.insert(taken.end(), list.begin(), list.end());
  dirty = 0;
}

HashIndex& Relation::hash_index(const std::vector<std::size_t>& key, Budget& budget) {
  const auto known = std::ranges::find(hash_indexes, key, &HashIndex::key_columns);
  if (known != hash_indexes.end()) return *known;
  hash_indexes.emplace_back(key, globals).build(columns, settled, budget);
  return hash_indexes.back();
}

TreeIndex& Relation::tree_index(const std::vector<std::size_t>& key, std::size_t column, bool is_descending) {
  return tree_indexes_.try_emplace({key, column, is_descending}, key, column, is_descending).first->second;
}

DenseIndex& Relation::dense_index(const std::vector<std::size_t>& key, Workers& workers, Budget& budget) {
  if (const auto known = dense_indexes_.find(key); known != dense_indexes_.end()) return known->second;
  std::vector<Extent> extents;
  extents.reserve(key.size());
  for (const std::size_t column : key) extents.push_back(extent_of(columns[column], workers));
  return dense_indexes_.try_emplace(key, columns, key, std::move(extents), workers, budget).first->second;
}

void Relation::move_to(Contents& contents, TermStore& terms) {
  assert(first <= settled && removed <= settled && settled <= next && next <= size);
  drop_removed_rows();
  close_gap();
  contents.ranges.insert(contents.ranges.end(), ranges.begin(), ranges.end());
  if (is_counted) move_counted_to(contents, terms);
  if (size != 0 && width() == 0) contents.counted.push_back({shape, size});
  if (size != 0 && width() != 0) {
    Table& table = contents.tables.emplace_back(Table{shape});
    for (Table::Column& column : std::span(columns).first(width())) {
      column.resize(size);
      table.columns.push_back(std::move(column));
    }
    capacity = 0;
  }
  clear();
}

// Leaves the rows that have one copy, since a table is quicker to sort and to load.
void Relation::move_counted_to(Contents& contents, TermStore& terms) {
  std::vector<Term> cells(width());
  absl::flat_hash_map<Term, std::size_t> places;
  std::size_t kept = 0;
  for (std::size_t row = 0; row < size; ++row) {
    for (std::size_t i = 0; i < width(); ++i) cells[i] = columns[i][kept] = columns[i][row];
    const auto copies = static_cast<std::uint64_t>(columns.back()[row].as_small());
    kept += copies == 1 ? 1 : 0;
    if (copies <= 1) continue;
    const Term element = Row{shape, cells}.term(terms);
    const auto [place, is_new] = places.try_emplace(element, contents.counted.size());
    if (is_new || contents.counted[place->second].count + copies > Term::largest_small) {
      contents.counted.push_back({element, copies});
    } else {
      contents.counted[place->second].count += copies;
    }
  }
  size = kept;
}

void Relation::clear() {
  ranges.clear();
  for (auto& [key, index] : tree_indexes_) index.clear();
  settled = next = size = first = removed = dirty = 0;
  eager_budget_ = nullptr;
}

}  // namespace retort::compiled
