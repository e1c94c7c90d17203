#include "theories/reactions/compiler/columns/indexes.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <utility>

#include "engine/base/limits/polling.hpp"
#include "engine/base/threads/slices.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::compiled {

void HashIndex::build(std::span<const Table::Column> columns, std::size_t rows, Budget& budget,
                      std::size_t room) {
  capacity = std::bit_ceil(std::max(room, rows + rows / 2 + 16));
  if (capacity > links.capacity()) {
    // The old arrays go first, as nothing is taken from them.
    heads = Buffer<RowNumber>();
    links = Buffer<RowNumber>();
    budget.reserve((2 * capacity + rows) * sizeof(RowNumber));
  }
  heads.resize(
      std::max<std::size_t>(capacity, 2 * std::min<std::size_t>(capacity, tuning::largest_sparse_index)));
  links.resize(capacity);
  shift = 64 - std::countr_zero(heads.size());
  high_shift = 65 - shift;
  mask = heads.size() - 1;
  heads_address = word_of(heads.data());
  links_address = word_of(links.data());
  in_pieces(0, heads.size(), budget,
            [&](std::size_t from, std::size_t to) { std::fill_n(&heads[from], to - from, no_row); });
  in_pieces(0, rows, budget, [&](std::size_t from, std::size_t to) {
    for (std::size_t row = from; row < to; ++row) {
      Word hash = 0;
      for (const std::size_t column : std::span(key_columns).first(key_columns.size() - 1))
        hash = (hash + columns[column][row].word()) * multiplier;
      const Word last = columns[key_columns.back()][row].word();
      hash = (hash + (last >> high_shift)) * multiplier;
      links[row] = std::exchange(heads[((hash >> shift) + (last >> 1)) & mask], row);
    }
  });
}

DenseIndex::DenseIndex(std::span<const Table::Column> columns, std::span<const std::size_t> key,
                       std::vector<Extent> key_extents, Workers& workers, Budget& budget)
    : extents(std::move(key_extents)) {
  const std::size_t rows = columns[0].size();
  std::size_t places = 1;
  for (const Extent& extent : extents) places *= extent.span() + 1;
  budget.reserve(places * sizeof(RowNumber));
  starts.resize(places + 1);
  const auto place_of = [&](std::size_t row) {
    std::size_t place = 0;
    for (std::size_t i = 0; i < key.size(); ++i)
      place = place * (extents[i].span() + 1) + (columns[key[i]][row].as_small() - extents[i].least);
    return place;
  };
  std::atomic<bool> repeats = false;
  Slices(rows, workers).run([&](std::size_t /*slice*/, std::size_t begin, std::size_t end) {
    std::size_t unset = begin == 0 ? 0 : place_of(begin - 1) + 1;
    bool repeated = false;
    in_pieces(begin, end, budget, [&](std::size_t from, std::size_t to) {
      for (std::size_t row = from; row < to; ++row) {
        const std::size_t place = place_of(row);
        assert(place < places && place + 1 >= unset);  // The rows are sorted by the key.
        repeated |= place < unset;
        while (unset <= place) starts[unset++] = row;
      }
    });
    if (end == rows) std::fill(starts.begin() + unset, starts.end(), rows);
    if (repeated) repeats = true;
  });
  unique = !repeats;
  direct = unique && rows == places;
}

std::size_t bisect(const Table::Column& column, std::size_t begin, std::size_t end, Term value,
                   bool past_equal) {
  const auto is_passed = [&](Term cell) {
    return past_equal ? !TermLess()(value, cell) : TermLess()(cell, value);
  };
  return std::partition_point(column.begin() + begin, column.begin() + std::max(begin, end), is_passed) -
         column.begin();
}

}  // namespace retort::compiled
