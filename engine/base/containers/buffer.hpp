// Arrays of millions of words, which cost nothing until they are written. A large one lies on huge pages,
// which spares most page faults and TLB misses.
#pragma once

#include <cassert>
#include <vector>

#include "engine/base/containers/huge_pages.hpp"

namespace retort {

// NOLINTBEGIN(readability-identifier-naming)
template <typename T, std::size_t smallest_mapped>
struct BufferAllocator {
  using value_type = T;
  template <typename U>
  struct rebind {
    using other = BufferAllocator<U, smallest_mapped>;
  };

  static bool is_mapped(std::size_t size) { return size * sizeof(T) >= smallest_mapped; }
  T* allocate(std::size_t size) {
    return static_cast<T*>(is_mapped(size) ? map_huge_pages(size * sizeof(T))
                                           : ::operator new(size * sizeof(T)));
  }
  void deallocate(T* block, std::size_t size) {
    is_mapped(size) ? unmap_huge_pages(block, size * sizeof(T)) : ::operator delete(block);
  }
  template <typename U>
  void construct(U* /*place*/) {}
  bool operator==(const BufferAllocator&) const = default;
};
// NOLINTEND(readability-identifier-naming)

/// A vector of plain values whose `resize(size)` leaves the new ones unset, so that threads can fill them.
/// From `smallest_mapped` bytes on, a huge page is quicker to get than the small ones that it replaces.
template <typename T, std::size_t smallest_mapped = huge_page_bytes / 4>
using Buffer = std::vector<T, BufferAllocator<T, smallest_mapped>>;

/// Gives a new buffer that many zeros. Mapped memory has them already, and is not touched.
template <typename T, std::size_t smallest_mapped>
void make_zeroed(Buffer<T, smallest_mapped>& buffer, std::size_t size) {
  assert(buffer.capacity() == 0);
  buffer.get_allocator().is_mapped(size) ? buffer.resize(size) : buffer.resize(size, T{});
}

}  // namespace retort
