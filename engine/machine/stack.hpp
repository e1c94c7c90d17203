// An array that grows and shrinks at its end. Unlike `std::vector` it neither clears what it adds nor copies
// a large block to grow it, both of which count on the machine's heap.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <new>
#include <type_traits>
#include <utility>

namespace retort {

template <typename Item>
class Stack {
  static_assert(std::is_trivially_copyable_v<Item>);

 public:
  Stack() = default;
  Stack(Stack&& other) noexcept { swap(other); }
  Stack& operator=(Stack&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Stack() { std::free(items_); }

  Item& operator[](std::size_t index) const { return items_[index]; }
  Item* begin() const { return items_; }
  Item* end() const { return items_ + size_; }
  Item& back() const { return items_[size_ - 1]; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }

  /// The index of the first of `count` new items. The array may move.
  [[gnu::always_inline]] std::size_t allocate(std::size_t count) {
    const std::size_t first = size_;
    if (first + count > capacity_) [[unlikely]]
      reserve(2 * (first + count));
    size_ = first + count;
    return first;
  }
  [[gnu::always_inline]] void push(Item item) {
    const std::size_t index = allocate(1);
    items_[index] = item;
  }
  void append(const Stack& other, std::size_t count) {
    const std::size_t first = allocate(count);
    std::copy_n(other.items_, count, items_ + first);
  }
  void release_to(std::size_t size) { size_ = size; }

  [[gnu::noinline]] void reserve(std::size_t count) {
    if (count <= capacity_) return;
    void* larger = std::realloc(static_cast<void*>(items_), count * sizeof(Item));
    if (larger == nullptr) throw std::bad_alloc();
    items_ = static_cast<Item*>(larger);
    capacity_ = count;
  }

 private:
  void swap(Stack& other) noexcept {
    std::swap(items_, other.items_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

  Item* items_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace retort
