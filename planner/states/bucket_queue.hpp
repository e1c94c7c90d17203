// An open list: the lowest key first, and first in, first out among equals.
#pragma once

#include <cstddef>
#include <map>
#include <vector>

namespace retort::planner {

template <typename Key, typename Item>
class BucketQueue {
 public:
  bool empty() const { return buckets_.empty(); }
  const Key& top_key() const { return buckets_.begin()->first; }
  Item& top() { return buckets_.begin()->second.items[buckets_.begin()->second.next]; }

  void push(const Key& key, const Item& item) { buckets_[key].items.push_back(item); }
  void pop() {
    Bucket& bucket = buckets_.begin()->second;
    if (++bucket.next == bucket.items.size()) buckets_.erase(buckets_.begin());
  }

 private:
  struct Bucket {
    std::vector<Item> items;
    std::size_t next = 0;
  };

  std::map<Key, Bucket> buckets_;
};

}  // namespace retort::planner
