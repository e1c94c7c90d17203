#include "engine/tables/row_keys.hpp"

#include <bit>

#include "engine/tables/row_sort.hpp"

namespace retort {
namespace {

constexpr unsigned most_bits = 63;

}  // namespace

RowKeys::RowKeys(Columns columns, Workers& workers, const Poller& poller) {
  std::vector<Extent> extents;
  extents.reserve(columns.size());
  unsigned bits_of_integers = 0;
  for (const Table::Column* column : columns) {
    extents.push_back(column->front().is_small() ? extent_of(*column, workers) : Extent{false});
    if (extents.back().all_small) bits_of_integers += std::bit_width(extents.back().span());
  }
  const unsigned bits_of_rank = std::bit_width(columns.front()->size());
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const Extent& extent = extents[i];
    Code code{columns[i]->data(), static_cast<unsigned>(std::bit_width(extent.span())), extent.least};
    // Scattered integers are ranked too, where that may make the row fit.
    if (!extent.all_small || (bits_of_integers > most_bits && code.bits > bits_of_rank))
      code.ranks = CellRanks::of(*columns[i], workers, poller);
    if (code.ranks) code.bits = std::bit_width(code.ranks->values().size() - 1);
    if ((!code.ranks && !extent.all_small) || bits_ + code.bits > most_bits) return;
    bits_ += code.bits;
    codes_.push_back(std::move(code));
  }
}

void RowKeys::pack(std::size_t first, std::span<std::uint64_t> keys) const {
  std::ranges::fill(keys, 0);
  for (const Code& code : codes_) {
    const Term* cell = code.cells + first;
    const unsigned bits = code.bits;
    const std::int64_t least = code.least;
    if (code.ranks) {
      for (std::uint64_t& key : keys) key = key << bits | code.ranks->rank(*cell++);
    } else {
      for (std::uint64_t& key : keys) key = key << bits | (cell++->as_small() - least);
    }
  }
}

void RowKeys::unpack(std::span<const std::uint64_t> keys, std::size_t first) const {
  unsigned shift = bits_;
  for (const Code& code : codes_) {
    Term* cell = code.cells + first;
    const std::uint64_t mask = (std::uint64_t{1} << code.bits) - 1;
    const std::int64_t least = code.least;
    shift -= code.bits;
    if (code.ranks) {
      const Term* const values = code.ranks->values().data();
      for (const std::uint64_t key : keys) *cell++ = values[key >> shift & mask];
    } else {
      for (const std::uint64_t key : keys)
        *cell++ = Term::small(least + static_cast<std::int64_t>(key >> shift & mask));
    }
  }
}

}  // namespace retort
