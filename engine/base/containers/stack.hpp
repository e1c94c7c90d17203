// An array that grows and shrinks at its end. Unlike `std::vector` it neither clears what it adds nor copies
// a large block to grow it, both of which count on the machine's heap.
#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstddef>
#include <type_traits>
#include <utility>

namespace retort {

/// As `realloc` and `free`. A large block is on huge pages, which are quick to fill and to give back.
void* enlarge_block(void* block, std::size_t old_bytes, std::size_t new_bytes);
void release_block(void* block, std::size_t bytes);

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
  ~Stack() {
    if (items_ != nullptr) release_block(items_, capacity_ * sizeof(Item));
  }

  Item& operator[](std::size_t index) const {
    assert(index < size_);
    return items_[index];
  }
  Item* begin() const { return items_; }
  Item* end() const { return items_ + size_; }
  Item& back() const { return (*this)[size_ - 1]; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  std::size_t capacity() const { return capacity_; }

  /// The addresses of the items' pointer, the size and the capacity, for generated code.
  std::array<const void*, 3> fields() const {
    return {static_cast<const void*>(&items_), &size_, &capacity_};
  }
  [[gnu::always_inline]] void make_room(std::size_t count) {
    if (size_ + count > capacity_) [[unlikely]]
      reserve(2 * (size_ + count));
  }

  /// The index of the first of `count` new items. The array may move.
  [[gnu::always_inline]] std::size_t allocate(std::size_t count) {
    const std::size_t first = size_;
    make_room(count);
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
  void release_to(std::size_t size) {
    assert(size <= size_);
    size_ = size;
  }

  [[gnu::noinline]] void reserve(std::size_t count) {
    if (count <= capacity_) return;
    items_ = static_cast<Item*>(enlarge_block(items_, capacity_ * sizeof(Item), count * sizeof(Item)));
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
