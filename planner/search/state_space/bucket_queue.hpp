// An open list: the lowest key first, and first in, first out among equals.
#pragma once

#include <cassert>
#include <cstddef>
#include <functional>
#include <memory_resource>
#include <type_traits>

#include <absl/container/btree_map.h>
#include <absl/container/inlined_vector.h>

namespace retort::planner {

template <typename Key, typename Item>
class BucketQueue {
 public:
  bool empty() const { return buckets_.empty(); }
  const Key& top_key() const { return buckets_.begin()->first; }
  Item& top() { return buckets_.begin()->second.items[buckets_.begin()->second.next]; }

  void push(const Key& key, const Item& item) {
    buckets_.try_emplace(key, &memory_).first->second.items.push_back(item);
  }
  void pop() {
    assert(!empty());
    Bucket& bucket = buckets_.begin()->second;
    if (++bucket.next == bucket.items.size()) buckets_.erase(buckets_.begin());
  }

 private:
  static_assert(std::is_trivially_destructible_v<Key> && std::is_trivially_destructible_v<Item>);

  struct Bucket {
    explicit Bucket(std::pmr::memory_resource* memory) : items(memory) {}

    absl::InlinedVector<Item, 1, std::pmr::polymorphic_allocator<Item>> items;
    std::size_t next = 0;
  };
  using Buckets = absl::btree_map<Key, Bucket, std::less<Key>,
                                  std::pmr::polymorphic_allocator<std::pair<const Key, Bucket>>>;

  /// Abseil leaves the nodes that it frees poisoned for AddressSanitizer, which knows nothing of their reuse.
  struct Pool final : std::pmr::unsynchronized_pool_resource {
    void do_deallocate(void* block, std::size_t bytes, std::size_t alignment) override {
      absl::container_internal::SanitizerUnpoisonMemoryRegion(block, bytes);
      unsynchronized_pool_resource::do_deallocate(block, bytes, alignment);
    }
  };

  // Where counts guide a search, there are millions of keys with one item each. So the buckets are never
  // destroyed one by one: they vanish with their memory.
  Pool memory_;
  Buckets& buckets_ = *std::pmr::polymorphic_allocator<>(&memory_).new_object<Buckets>();
};

}  // namespace retort::planner
