// Dictionary encoding: numbers the different cells of a column in their order, so that a column of few
// values, such as names, sorts as one of small integers does.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/base/threads/workers.hpp"
#include "engine/tables/contents.hpp"

namespace retort {

/// A hash table with linear probing, from each cell to its place in `values`.
class CellRanks {
 public:
  /// Nothing if so many cells differ that numbering them would not pay.
  static std::optional<CellRanks> of(std::span<const Term> cells, Workers& workers, const Poller& poller);

  const Table::Column& values() const { return values_; }
  /// The cell is one of the values.
  std::uint64_t rank(Term cell) const { return slots_[place_of(cell)].rank; }

 private:
  static constexpr Term vacant = Term::variable(0);
  static constexpr unsigned first_bits = 10;

  struct Slot {
    Term cell = vacant;
    std::uint64_t rank = 0;
  };

  std::size_t place_of(Term cell) const {
    std::size_t place = Term::mix(cell.word()) * 0x9E3779B97F4A7C15 >> (64 - bits_);
    while (slots_[place].cell != cell && slots_[place].cell != vacant)
      place = (place + 1) & (slots_.size() - 1);
    return place;
  }
  void add(Term cell);
  void rebuild();

  Table::Column values_;
  unsigned bits_ = first_bits;
  std::vector<Slot> slots_ = std::vector<Slot>(std::size_t{1} << first_bits);
};

}  // namespace retort
