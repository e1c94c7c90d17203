// A list of lists in two flat arrays, for tables that are built once and read in hot loops.
#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <new>
#include <numeric>
#include <span>
#include <vector>

namespace retort {

template <typename Item>
class Rows {
 public:
  /// Sorts items into rows, keeping their order. `list(put)` calls `put(row, item)` for each; it runs twice.
  template <typename List>
  static Rows collect(std::size_t rows, const List& list) {
    Rows result;
    result.starts_.assign(rows + 2, 0);
    list([&](std::size_t row, const Item&) { ++result.starts_[row + 2]; });
    std::partial_sum(result.starts_.begin(), result.starts_.end(), result.starts_.begin());
    result.items_.resize(result.starts_.back());
    list([&](std::size_t row, const Item& item) { result.items_[result.starts_[row + 1]++] = item; });
    result.starts_.pop_back();
    return result;
  }

  void push_back(std::span<const Item> row) {
    items_.insert(items_.end(), row.begin(), row.end());
    if (items_.size() > UINT32_MAX) throw std::bad_alloc();
    starts_.push_back(items_.size());
  }
  void reserve(std::size_t items) { items_.reserve(items); }

  void clear() {
    starts_.resize(1);
    items_.clear();
  }

  std::size_t size() const { return starts_.size() - 1; }
  std::span<const Item> operator[](std::size_t row) const {
    assert(row < size());
    return {items_.data() + starts_[row], items_.data() + starts_[row + 1]};
  }
  /// Every row's items, one row after another.
  std::span<const Item> items() const { return items_; }

 private:
  std::vector<std::uint32_t> starts_ = {0};
  std::vector<Item> items_;
};

/// For each number below `size`, the rows that hold it.
inline Rows<std::uint32_t> transpose(const Rows<std::uint32_t>& rows, std::size_t size) {
  return Rows<std::uint32_t>::collect(size, [&](const auto& put) {
    for (std::uint32_t row = 0; row < rows.size(); ++row)
      for (const std::uint32_t item : rows[row]) put(item, row);
  });
}

}  // namespace retort
