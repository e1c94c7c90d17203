// The facts of one relation, as a set that all threads add to at once.
//
// Where each column's integers have known limits, a fact is packed into one word, its *place*. The set starts
// as a hash table with open addressing, and becomes a bitmap of all places once that would be smaller.
#pragma once

#include <atomic>
#include <shared_mutex>

#include "engine/base/limits/budget.hpp"
#include "engine/tables/row_sort.hpp"
#include "theories/reactions/compiler/columns/globals.hpp"

namespace retort::compiled {

class FactSet {
 public:
  /// The most facts that one call takes.
  static constexpr std::size_t batch = 1024;

  /// No fact will lie outside the extents.
  FactSet(std::vector<Extent> extents, std::size_t threads, Budget& budget);

  /// Adds `count` facts, which lie `stride` words apart. Writes the numbers of those that were absent, in
  /// order, and gives how many they are.
  std::size_t add(const Word* facts, std::size_t count, std::size_t stride, std::uint16_t* absent);

  /// These two come last, and on one thread. The facts are sorted, unless a limit has come.
  void erase(const Word* fact);
  std::vector<Table::Column> take(Workers& workers);

 private:
  bool is_packed() const { return !shifts_.empty(); }
  Word place_of(const Word* fact) const;
  void unpack(Word place, std::vector<Table::Column>& columns, std::size_t row) const;
  void pack(const Word* facts, std::size_t count, std::size_t stride, Word* places) const;
  std::size_t add_to_bitmap(const Word* places, std::size_t count, std::uint16_t* absent);
  template <std::size_t fixed_words>
  std::size_t add_to_table(const Word* keys, std::size_t count, std::size_t stride, std::uint16_t* absent);
  std::size_t slot_for(const Word* key, std::size_t words) const;
  bool has_room() const {
    return !bits_.empty() || size_.load(std::memory_order_relaxed) + threads_ * batch <= slots_ / 8 * 5;
  }
  void grow();
  std::vector<Table::Column> take_from_bitmap(Workers& workers);
  std::vector<Table::Column> take_from_table(Workers& workers);

  std::vector<Extent> extents_;
  std::size_t threads_;
  Budget& budget_;
  std::vector<unsigned> shifts_;  // Of each column within a place.
  unsigned place_bits_ = 0;
  std::size_t words_;  // Of a key in the table.
  Buffer<Word> table_;
  std::size_t slots_ = 0;
  Buffer<Word> bits_;
  alignas(64) std::shared_mutex growing_;
  std::atomic<std::size_t> size_ = 0;
};

}  // namespace retort::compiled
