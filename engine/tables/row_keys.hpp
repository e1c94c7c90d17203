// Packs the leading cells of each row into one word, so that words compare as the rows do.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/tables/cell_ranks.hpp"

namespace retort {

/// A small integer's code is its distance from the least in its column, and any other cell's is its rank.
class RowKeys {
 public:
  using Columns = std::span<Table::Column* const>;

  /// Takes columns from the left, for as long as they have codes that fit in 63 bits.
  RowKeys(Columns columns, Workers& workers, const Poller& poller);

  /// How many columns a key stands for.
  std::size_t width() const { return codes_.size(); }
  unsigned bits() const { return bits_; }

  /// The keys of the rows from `first` on.
  void pack(std::size_t first, std::span<std::uint64_t> keys) const;
  /// Overwrites those rows.
  void unpack(std::span<const std::uint64_t> keys, std::size_t first) const;

 private:
  struct Code {
    Term* cells;
    unsigned bits = 0;
    std::int64_t least = 0;
    std::optional<CellRanks> ranks;
  };

  std::vector<Code> codes_;
  unsigned bits_ = 0;
};

}  // namespace retort
