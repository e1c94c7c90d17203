#include "engine/tables/sorted.hpp"

#include <algorithm>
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

/// Keeps the first of each run of equal rows, and gives the lengths of the runs; nothing if all are 1.
Buffer<std::uint64_t> merge_equal_rows(Table& table, Poller& poller) {
  const auto repeats = [&](std::size_t row, std::size_t earlier) {
    poller.poll();
    return std::ranges::all_of(table.columns,
                               [&](const auto& cells) { return cells[row] == cells[earlier]; });
  };
  std::size_t kept = 1;
  while (kept < table.rows() && !repeats(kept, kept - 1)) ++kept;
  if (kept >= table.rows()) return {};
  Buffer<std::uint64_t> counts(kept, 1);
  for (std::size_t row = kept; row < table.rows(); ++row) {
    if (repeats(row, counts.size() - 1)) {
      ++counts.back();
      continue;
    }
    for (Table::Column& cells : table.columns) cells[counts.size()] = cells[row];
    counts.push_back(1);
  }
  for (Table::Column& cells : table.columns) cells.resize(counts.size());
  return counts;
}

void merge_equal_elements(std::vector<Counted>& sorted) {
  std::size_t kept = 0;
  for (const Counted& copies : sorted) {
    if (kept > 0 && sorted[kept - 1].element == copies.element) {
      sorted[kept - 1].count = add_counts(sorted[kept - 1].count, copies.count);
    } else {
      sorted[kept++] = copies;
    }
  }
  sorted.resize(kept);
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

Row Stretch::row(std::size_t index, std::vector<Term>& cells) const {
  cells.resize(columns.size());
  for (std::size_t column = 0; column < cells.size(); ++column)
    cells[column] = columns[column][first + index];
  return {shape, cells, add_counts(counts != nullptr ? counts[first + index] : 1, more_copies)};
}

SortedContents::SortedContents(Contents contents, Workers& workers, Poller poller, Equals equals)
    : contents_(std::move(contents)), equals_(equals) {
  join_tables_of_one_shape(contents_.tables);
  for (Table& table : contents_.tables) {
    std::vector<Table::Column*> columns;
    columns.reserve(table.columns.size());
    for (Table::Column& column : table.columns) columns.push_back(&column);
    sort_rows(columns, workers, poller);
    counts_.push_back(is_merged() ? merge_equal_rows(table, poller) : Buffer<std::uint64_t>());
  }
  std::erase_if(contents_.counted, [](const Counted& copies) { return copies.count == 0; });
  polled_sort(contents_.counted, poller,
              [](const Counted& a, const Counted& b) { return TermLess()(a.element, b.element); });
  if (is_merged()) merge_equal_elements(contents_.counted);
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
    return {table.shape, cells, counts_[part].empty() ? 1 : counts_[part][row]};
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
  const auto pop = [&] {
    std::ranges::pop_heap(heap, later);
    const Cursor least = heap.back();
    heap.pop_back();
    return least;
  };
  const auto resume = [&](std::size_t part, std::uint64_t row) {
    if (row == rows_of(part)) return;
    heap.emplace_back(part, row);
    std::ranges::push_heap(heap, later);
  };
  for (; !heap.empty(); poller.poll()) {
    const Cursor least = pop();
    Run run{rows_, least.first, least.second};
    while (is_merged() && !heap.empty() && !later(heap.front(), least)) {
      const auto [part, row] = pop();
      run.more_copies = add_counts(run.more_copies, read(part, row, left).count);
      resume(part, row + 1);
    }
    const std::uint64_t end = gallop(least.second, rows_of(least.first), [&](std::uint64_t row) {
      if (run.more_copies != 0 || heap.empty()) return run.more_copies == 0;
      return is_merged() ? later(heap.front(), {least.first, row}) : !later({least.first, row}, heap.front());
    });
    runs_.push_back(run);
    rows_ = add_counts(rows_, end - least.second);
    resume(least.first, end);
  }
}

void SortedContents::visit(std::uint64_t from, std::uint64_t to, const RowVisitor& visitor) const {
  std::vector<Term> cells;
  visit_stretches(from, to, [&](const Stretch& stretch) {
    for (std::size_t row = 0; row < stretch.rows; ++row) visitor(stretch.row(row, cells));
    return true;
  });
}

void SortedContents::visit_stretches(std::uint64_t from, std::uint64_t to,
                                     const std::function<bool(const Stretch&)>& visitor) const {
  constexpr std::uint64_t most_spelled_out = 1024;
  std::vector<const Term*> columns;
  std::vector<Term> numbers;
  auto next = std::ranges::upper_bound(runs_, from, {}, &Run::position);
  for (to = std::min(to, rows_); from < to;) {
    if (next != runs_.end() && next->position == from) ++next;
    const Run& run = next[-1];
    const std::uint64_t row = run.first_row + (from - run.position);
    const std::uint64_t end = from == 0 ? 1 : next != runs_.end() ? std::min(to, next->position) : to;
    Stretch stretch{.more_copies = run.more_copies};
    columns.clear();
    if (run.part < contents_.tables.size()) {
      const Table& table = contents_.tables[run.part];
      for (const Table::Column& column : table.columns) columns.push_back(column.data());
      stretch = {table.shape, columns, row, end - from, nullptr, run.more_copies};
      if (!counts_[run.part].empty()) stretch.counts = counts_[run.part].data();
    } else if (run.part + 1 < parts()) {
      const Range& range = contents_.ranges[run.part - contents_.tables.size()];
      numbers.resize(std::min(end - from, most_spelled_out));
      std::int64_t n = range.first + static_cast<std::int64_t>(row);
      for (Term& number : numbers) number = Term::small(n++);
      columns.push_back(numbers.data());
      stretch = {range.shape, columns, 0, numbers.size(), nullptr, run.more_copies};
    } else {
      stretch.shape = contents_.counted[row].element;
      stretch.counts = &contents_.counted[row].count;
    }
    if (!visitor(stretch)) return;
    from += stretch.rows;
  }
}

}  // namespace retort
