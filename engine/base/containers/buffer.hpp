// Arrays of millions of words, which cost nothing until they are written.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace retort {

/// Large blocks ask for huge pages, which spares most page faults and misses of the address cache.
void* allocate_buffer(std::size_t bytes);
void release_buffer(void* block, std::size_t bytes);

// NOLINTBEGIN(readability-identifier-naming)
template <typename T>
struct BufferAllocator {
  using value_type = T;

  BufferAllocator() = default;
  template <typename U>
  explicit BufferAllocator(const BufferAllocator<U>& /*other*/) {}

  T* allocate(std::size_t size) { return static_cast<T*>(allocate_buffer(size * sizeof(T))); }
  void deallocate(T* block, std::size_t size) { release_buffer(block, size * sizeof(T)); }
  template <typename U>
  void construct(U* /*place*/) {}

  bool operator==(const BufferAllocator&) const = default;
};
// NOLINTEND(readability-identifier-naming)

/// A vector of plain values whose `resize(size)` leaves the new ones unset, so that threads can fill them.
template <typename T>
using Buffer = std::vector<T, BufferAllocator<T>>;

}  // namespace retort
