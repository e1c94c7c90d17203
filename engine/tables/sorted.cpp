#include "engine/tables/sorted.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "engine/base/limits/polling.hpp"
#include "engine/tables/row_sort.hpp"

namespace retort {
namespace {

/// Leaves one table for each shape.
void join_tables_of_one_shape(std::vector<Table>& tables) {
  std::vector<Table> joined;
  for (Table& table : tables) {
    const auto same = std::ranges::find(joined, table.shape, &Table::shape);
    if (same == joined.end()) {
      joined.push_back(std::move(table));
      continue;
    }
    for (std::size_t i = 0; i < table.columns.size(); ++i)
      same->columns[i].insert(same->columns[i].end(), table.columns[i].begin(), table.columns[i].end());
  }
  tables = std::move(joined);
}

/// The first number after `from` and below `end` that fails the test, or `end`. Quick when that is near.
template <typename Test>
std::uint64_t gallop(std::uint64_t from, std::uint64_t end, Test passes) {
  std::uint64_t stride = 1;
  for (; stride < end - from && passes(from + stride); stride *= 2) from += stride;
  for (stride /= 2; stride > 0; stride /= 2)
    if (stride < end - from && passes(from + stride)) from += stride;
  return from + 1;
}

}  // namespace

SortedContents::SortedContents(Contents contents, Workers& workers, Poller poller)
    : contents_(std::move(contents)) {
  join_tables_of_one_shape(contents_.tables);
  for (Table& table : contents_.tables) {
    std::vector<Table::Column*> columns;
    columns.reserve(table.columns.size());
    for (Table::Column& column : table.columns) columns.push_back(&column);
    sort_rows(columns, workers, poller);
  }
  std::erase_if(contents_.counted, [](const Counted& copies) { return copies.count == 0; });
  polled_sort(contents_.counted, poller,
              [](const Counted& a, const Counted& b) { return TermLess()(a.element, b.element); });
  interleave(poller);
}

std::uint64_t SortedContents::rows_of(std::size_t part) const {
  if (part < contents_.tables.size()) return contents_.tables[part].rows();
  part -= contents_.tables.size();
  return part < contents_.ranges.size() ? contents_.ranges[part].rows() : contents_.counted.size();
}

Row SortedContents::read(std::size_t part, std::uint64_t row, std::vector<Term>& cells) const {
  if (part < contents_.tables.size()) {
    const Table& table = contents_.tables[part];
    cells.resize(table.columns.size());
    for (std::size_t column = 0; column < cells.size(); ++column) cells[column] = table.columns[column][row];
    return {table.shape, cells};
  }
  part -= contents_.tables.size();
  if (part == contents_.ranges.size())
    return {contents_.counted[row].element, {}, contents_.counted[row].count};
  cells.assign(1, Term::small(contents_.ranges[part].first + static_cast<std::int64_t>(row)));
  return {contents_.ranges[part].shape, cells};
}

// The part with the least next row gives all its rows up to the runner-up's next.
void SortedContents::interleave(Poller& poller) {
  using Cursor = std::pair<std::size_t, std::uint64_t>;
  std::vector<Term> left;
  std::vector<Term> right;
  const auto later = [&](Cursor a, Cursor b) {
    return std::is_gt(compare(read(a.first, a.second, left), read(b.first, b.second, right)));
  };
  std::vector<Cursor> heap;
  for (std::size_t part = 0; part < parts(); ++part)
    if (rows_of(part) != 0) heap.emplace_back(part, 0);
  std::ranges::make_heap(heap, later);
  for (; !heap.empty(); poller.poll()) {
    std::ranges::pop_heap(heap, later);
    const Cursor least = heap.back();
    heap.pop_back();
    const std::uint64_t end = gallop(least.second, rows_of(least.first), [&](std::uint64_t row) {
      return heap.empty() || !later({least.first, row}, heap.front());
    });
    runs_.push_back({rows_, least.first, least.second});
    rows_ += std::min(end - least.second, std::numeric_limits<std::uint64_t>::max() - rows_);
    if (end == rows_of(least.first)) continue;
    heap.emplace_back(least.first, end);
    std::ranges::push_heap(heap, later);
  }
}

void SortedContents::visit(std::uint64_t from, std::uint64_t to, const RowVisitor& visitor) const {
  std::vector<Term> cells;
  auto next = std::ranges::upper_bound(runs_, from, {}, &Run::position);
  for (std::uint64_t position = from; position < std::min(to, rows_); ++position) {
    if (next != runs_.end() && next->position == position) ++next;
    const Run& run = next[-1];
    visitor(read(run.part, run.first_row + (position - run.position), cells));
  }
}

}  // namespace retort
