// Rows of small integers are packed into one word each, sorted, and unpacked. Other rows are sorted by as
// much of their first cell as fits a word beside the row's number, and compared only where that ties.

#include "engine/tables/row_sort.hpp"

#include <algorithm>
#include <atomic>
#include <bit>

#include "engine/base/containers/radix_sort.hpp"
#include "engine/base/limits/polling.hpp"
#include "engine/base/threads/slices.hpp"

namespace retort {
namespace {

using Columns = std::span<Table::Column* const>;

bool row_precedes(Columns columns, std::size_t a, std::size_t b) {
  for (const Table::Column* column : columns)
    if ((*column)[a] != (*column)[b]) return TermLess()((*column)[a], (*column)[b]);
  return false;
}

bool rows_are_sorted(Columns columns, const Slices& slices, const Poller& poller) {
  std::atomic<bool> sorted = true;
  slices.run_polling(poller, [&](std::size_t /*slice*/, std::size_t begin, std::size_t end) {
    std::size_t row = std::max<std::size_t>(begin, 1);
    while (row < end && !row_precedes(columns, row, row - 1)) ++row;
    if (row < end) sorted = false;
  });
  return sorted;
}

void sort_packed_rows(Columns columns, std::span<const Extent> extents, unsigned bits, Workers& workers,
                      const Poller& poller) {
  Buffer<std::uint64_t> keys(columns[0]->size());
  const Slices slices(keys.size(), workers);
  slices.run_polling(poller, [&](std::size_t /*slice*/, std::size_t begin, std::size_t end) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const unsigned width = std::bit_width(extents[i].span());
      const std::int64_t least = extents[i].least;
      Term* const cells = columns[i]->data();
      for (std::size_t row = begin; row < end; ++row)
        keys[row] = (i == 0 ? 0 : keys[row] << width) | (cells[row].as_small() - least);
    }
  });
  radix_sort(keys, 0, bits, workers, poller);
  slices.run([&](std::size_t /*slice*/, std::size_t begin, std::size_t end) {
    unsigned shift = bits;
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const unsigned width = std::bit_width(extents[i].span());
      const std::uint64_t mask = (std::uint64_t{1} << width) - 1;
      const std::int64_t least = extents[i].least;
      Term* const cells = columns[i]->data();
      shift -= width;
      for (std::size_t row = begin; row < end; ++row)
        cells[row] = Term::small(least + static_cast<std::int64_t>(keys[row] >> shift & mask));
    }
  });
}

/// A word that grows with the cell: two bits for its kind, then the leading bits of a float or string.
std::uint64_t leading_bits(Term cell) {
  constexpr std::uint64_t sign = std::uint64_t{1} << 63;
  if (cell.is_integer()) return 0;
  if (cell.is_real()) {
    const auto bits = std::bit_cast<std::uint64_t>(cell.as_real());
    return sign >> 1 | ((bits & sign) != 0 ? ~bits : bits | sign) >> 2;
  }
  if (!cell.is_string()) return sign | sign >> 1 | std::uint64_t{cell.symbol().bits()} << 30;
  const std::string_view text = cell.as_string();
  std::uint64_t bytes = 0;
  for (std::size_t i = 0; i < 8; ++i)
    bytes = bytes << 8 | (i < text.size() ? static_cast<unsigned char>(text[i]) : 0);
  return sign | bytes >> 2;
}

void sort_numbered_rows(Columns columns, const Extent& first, Workers& workers, const Poller& poller) {
  Buffer<std::uint64_t> keys(columns[0]->size());
  const Slices slices(keys.size(), workers);
  const unsigned row_bits = std::bit_width(keys.size());
  const std::uint64_t row_mask = (std::uint64_t{1} << row_bits) - 1;
  const unsigned key_bits = first.all_small ? std::bit_width(first.span()) : 64;
  const unsigned dropped = key_bits - std::min(key_bits, 64 - row_bits);
  slices.run_polling(poller, [&](std::size_t /*slice*/, std::size_t begin, std::size_t end) {
    for (std::size_t row = begin; row < end; ++row) {
      const Term cell = (*columns[0])[row];
      keys[row] =
          (first.all_small ? cell.as_small() - first.least : leading_bits(cell)) >> dropped << row_bits | row;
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
  std::vector<Extent> extents;
  unsigned bits = 0;
  for (const Table::Column* column : columns) {
    extents.push_back(extent_of(*column, workers));
    bits += extents.back().all_small ? std::bit_width(extents.back().span()) : 64;
  }
  if (bits < 64) {
    sort_packed_rows(columns, extents, bits, workers, poller);
  } else {
    sort_numbered_rows(columns, extents[0], workers, poller);
  }
}

}  // namespace retort
