// A row whose cells are small integers, or few enough to be ranked, is packed into one word. Dense keys with
// no repeats are sorted by marking them in a bitmap, and others by radix sort; then they are unpacked. Any
// other row is sorted by as much of its start as fits a word beside its number, and compared only where that
// ties.

#include "engine/tables/row_sort.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <numeric>

#include "engine/base/containers/radix_sort.hpp"
#include "engine/base/limits/polling.hpp"
#include "engine/base/threads/slices.hpp"
#include "engine/tables/row_keys.hpp"

namespace retort {
namespace {

using Columns = RowKeys::Columns;
/// Keys that are packed or unpacked together, and meanwhile stay in the first-level cache.
constexpr std::size_t keys_in_batch = 512;

bool row_precedes(Columns columns, std::size_t a, std::size_t b) {
  for (const Table::Column* column : columns)
    if ((*column)[a] != (*column)[b]) return TermLess()((*column)[a], (*column)[b]);
  return false;
}

bool rows_are_sorted(Columns columns, const Slices& slices, const Poller& poller) {
  std::atomic<bool> sorted = true;
  slices.run_polling(poller, [&](std::size_t /*slice*/, std::size_t begin, std::size_t end) {
    if (!sorted) return;
    std::size_t row = std::max<std::size_t>(begin, 1);
    while (row < end && !row_precedes(columns, row, row - 1)) ++row;
    if (row < end) sorted = false;
  });
  return sorted;
}

template <typename Work>
void in_batches(std::size_t begin, std::size_t end, Work work) {
  for (; begin < end; begin += keys_in_batch) work(begin, std::min(keys_in_batch, end - begin));
}

/// One bitmap for each slice. None if a slice has two equal rows.
std::vector<Buffer<std::uint64_t>> mark_keys(const RowKeys& packing, std::size_t words, const Slices& slices,
                                             const Poller& poller) {
  std::vector<Buffer<std::uint64_t>> bitmaps(slices.count());
  std::atomic<bool> has_repeats = false;
  slices.run_polling(poller, [&](std::size_t slice, std::size_t begin, std::size_t end) {
    if (has_repeats) return;
    if (bitmaps[slice].empty()) make_zeroed(bitmaps[slice], words);
    std::uint64_t* const marks = bitmaps[slice].data();
    std::uint64_t repeats = 0;
    std::array<std::uint64_t, keys_in_batch> batch;
    in_batches(begin, end, [&](std::size_t first, std::size_t size) {
      packing.pack(first, std::span(batch).first(size));
      for (const std::uint64_t key : std::span(batch).first(size)) {
        const std::uint64_t mark = std::uint64_t{1} << key % 64;
        repeats |= marks[key / 64] & mark;
        marks[key / 64] |= mark;
      }
    });
    if (repeats != 0) has_repeats = true;
  });
  if (has_repeats) bitmaps.clear();
  return bitmaps;
}

/// False, with the rows as they were, if the keys are too sparse or two are equal.
bool sort_by_bitmap(const RowKeys& packing, std::size_t rows, Workers& workers, const Poller& poller) {
  const Slices slices(rows, workers);
  const std::size_t words = (std::uint64_t{1} << packing.bits()) / 64 + 1;
  // Then the bitmaps together are no larger than the keys would be.
  if (words > rows / slices.count()) return false;
  std::vector<Buffer<std::uint64_t>> bitmaps = mark_keys(packing, words, slices, poller);
  if (bitmaps.empty()) return false;

  // Rows may crowd in one part of the bitmap, so it is cut into more pieces than there are threads.
  const std::size_t pieces = slices.count() == 1 ? 1 : 16 * slices.count();
  std::uint64_t* const marks = bitmaps.front().data();
  std::vector<std::size_t> starts(pieces + 1);
  workers.run(pieces, [&](std::size_t piece) {
    std::size_t marked = 0;
    for (std::size_t word = words * piece / pieces, end = words * (piece + 1) / pieces; word < end; ++word) {
      for (const Buffer<std::uint64_t>& other : std::span(bitmaps).subspan(1)) marks[word] |= other[word];
      if (marks[word] != 0) marked += std::popcount(marks[word]);
    }
    starts[piece + 1] = marked;
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  if (starts.back() != rows) return false;

  workers.run(pieces, [&](std::size_t piece) {
    std::array<std::uint64_t, keys_in_batch + 64> batch;
    std::size_t size = 0;
    std::size_t row = starts[piece];
    for (std::size_t word = words * piece / pieces, end = words * (piece + 1) / pieces; word < end; ++word) {
      for (std::uint64_t rest = marks[word]; rest != 0; rest &= rest - 1)
        batch[size++] = 64 * word + std::countr_zero(rest);
      if (size < keys_in_batch && word + 1 < end) continue;
      packing.unpack(std::span(batch).first(size), row);
      row += std::exchange(size, 0);
    }
  });
  return true;
}

void sort_by_radix(const RowKeys& packing, std::size_t rows, Workers& workers, const Poller& poller) {
  Buffer<std::uint64_t> keys(rows);
  const Slices slices(rows, workers);
  slices.run_polling(poller, [&](std::size_t /*slice*/, std::size_t begin, std::size_t end) {
    in_batches(begin, end,
               [&](std::size_t first, std::size_t size) { packing.pack(first, {&keys[first], size}); });
  });
  radix_sort(keys, 0, packing.bits(), workers, poller);
  slices.run([&](std::size_t /*slice*/, std::size_t begin, std::size_t end) {
    in_batches(begin, end,
               [&](std::size_t first, std::size_t size) { packing.unpack({&keys[first], size}, first); });
  });
}

/// How many bytes all the cells start with, if they are strings. Names such as `customer_17` differ only
/// later.
std::size_t shared_prefix(std::span<const Term> cells, Poller poller) {
  std::string_view shared = cells.front().is_string() ? cells.front().as_string() : "";
  for (const Term cell : cells) {
    if (shared.empty() || !cell.is_string()) return 0;
    poller.poll();
    shared = {shared.begin(), std::ranges::mismatch(shared, cell.as_string()).in1};
  }
  return shared.size();
}

/// A word that grows with the cell: two bits for its kind, then the leading bits of a float or string.
std::uint64_t leading_bits(Term cell, std::size_t skipped_bytes) {
  constexpr std::uint64_t sign = std::uint64_t{1} << 63;
  if (cell.is_integer()) return 0;
  if (cell.is_real()) {
    const auto bits = std::bit_cast<std::uint64_t>(cell.as_real());
    return sign >> 1 | ((bits & sign) != 0 ? ~bits : bits | sign) >> 2;
  }
  if (!cell.is_string()) return sign | sign >> 1 | std::uint64_t{cell.symbol().bits()} << 30;
  const std::string_view text = cell.as_string().substr(skipped_bytes);
  std::uint64_t bytes = 0;
  for (std::size_t i = 0; i < 8; ++i)
    bytes = bytes << 8 | (i < text.size() ? static_cast<unsigned char>(text[i]) : 0);
  return sign | bytes >> 2;
}

/// `packing` is null if not even the first column has codes.
void sort_numbered_rows(Columns columns, const RowKeys* packing, Workers& workers, const Poller& poller) {
  Buffer<std::uint64_t> keys(columns[0]->size());
  const Slices slices(keys.size(), workers);
  const unsigned row_bits = std::bit_width(keys.size());
  const std::uint64_t row_mask = (std::uint64_t{1} << row_bits) - 1;
  const unsigned key_bits = packing != nullptr ? packing->bits() : 64;
  const std::size_t skipped_bytes = packing != nullptr ? 0 : shared_prefix(*columns[0], poller);
  const unsigned dropped = key_bits - std::min(key_bits, 64 - row_bits);
  slices.run_polling(poller, [&](std::size_t /*slice*/, std::size_t begin, std::size_t end) {
    if (packing != nullptr) packing->pack(begin, {&keys[begin], end - begin});
    for (std::size_t row = begin; row < end; ++row) {
      const std::uint64_t key =
          packing != nullptr ? keys[row] : leading_bits((*columns[0])[row], skipped_bytes);
      keys[row] = key >> dropped << row_bits | row;
    }
  });
  radix_sort(keys, row_bits, row_bits + key_bits - dropped, workers, poller);

  std::vector<std::span<std::uint64_t>> ties;
  for (std::size_t begin = 0, end = 0; begin < keys.size(); begin = end) {
    while (end < keys.size() && (keys[end] ^ keys[begin]) <= row_mask) ++end;
    if (end - begin > 1) ties.emplace_back(&keys[begin], end - begin);
  }
  slices.run([&](std::size_t slice, std::size_t /*begin*/, std::size_t /*end*/) {
    Poller own = poller;
    for (std::size_t i = ties.size() * slice / slices.count(); i < ties.size() * (slice + 1) / slices.count();
         ++i) {
      own.poll();
      polled_sort(ties[i], own,
                  [&](auto a, auto b) { return row_precedes(columns, a & row_mask, b & row_mask); });
    }
  });

  Table::Column ordered(keys.size());
  for (Table::Column* column : columns) {
    // Once one column is in order, the others must follow.
    slices.run_polling(column == columns.front() ? poller : Poller(),
                       [&](std::size_t /*slice*/, std::size_t begin, std::size_t end) {
                         for (std::size_t row = begin; row < end; ++row)
                           ordered[row] = (*column)[keys[row] & row_mask];
                       });
    column->swap(ordered);
  }
}

}  // namespace

Extent extent_of(std::span<const Term> cells, Workers& workers) {
  const Slices slices(cells.size(), workers);
  std::vector<Extent> parts(slices.count());
  slices.run([&](std::size_t slice, std::size_t begin, std::size_t end) {
    Extent part;
    for (const Term cell : cells.subspan(begin, end - begin))
      part = {part.all_small && cell.is_small(), std::min(part.least, cell.as_small()),
              std::max(part.greatest, cell.as_small())};
    parts[slice] = part;
  });
  Extent whole;
  for (const Extent& part : parts)
    whole = {whole.all_small && part.all_small, std::min(whole.least, part.least),
             std::max(whole.greatest, part.greatest)};
  return whole;
}

void sort_rows(Columns columns, Workers& workers, const Poller& poller) {
  if (rows_are_sorted(columns, Slices(columns[0]->size(), workers), poller)) return;
  const RowKeys packing(columns, workers, poller);
  if (packing.width() < columns.size()) {
    sort_numbered_rows(columns, packing.width() > 0 ? &packing : nullptr, workers, poller);
  } else if (!sort_by_bitmap(packing, columns[0]->size(), workers, poller)) {
    sort_by_radix(packing, columns[0]->size(), workers, poller);
  }
}

void sort_different_cells(Table::Column& cells, Workers& workers, const Poller& poller) {
  const std::array columns{&cells};
  if (std::ranges::all_of(cells, &Term::is_small)) return sort_rows(columns, workers, poller);
  sort_numbered_rows(columns, nullptr, workers, poller);
}

}  // namespace retort
