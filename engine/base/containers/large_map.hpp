// A hash map for tens of millions of entries, which never pauses for long to grow.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include <absl/container/flat_hash_map.h>

namespace retort {

/// Once large, it is many tables. They get unequal shares of the keys, and so grow at different times.
template <typename Key, typename Value>
class LargeMap {
 public:
  /// Null if the key is absent. Valid until the next `insert`.
  const Value* find(const Key& key) const {
    const Table& table = shards_.empty() ? small_ : shards_[shard_of(key)];
    const auto found = table.find(key);
    return found == table.end() ? nullptr : &found->second;
  }

  /// False if the key is present, and then its value stays.
  bool insert(const Key& key, Value value = {}) {
    if (small_.size() == largest_single) divide();
    return (shards_.empty() ? small_ : shards_[shard_of(key)]).try_emplace(key, std::move(value)).second;
  }

 private:
  using Table = absl::flat_hash_map<Key, Value>;
  static constexpr std::size_t largest_single = 100'000;

  /// The 1,024 values of the hash's top bits go to 64 shards: 24 to the first, and half as many to the last.
  static std::size_t shard_of(const Key& key) {
    const std::size_t top = absl::Hash<Key>()(key) >> 54;
    return top * (top + 2048) / (3 << 14);
  }

  void divide() {
    std::vector<Table> shards(64);
    for (const auto& entry : small_) shards[shard_of(entry.first)].insert(entry);
    shards_ = std::move(shards);
    small_ = Table();
  }

  Table small_;
  std::vector<Table> shards_;
};

}  // namespace retort
