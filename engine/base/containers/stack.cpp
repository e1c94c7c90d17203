#include "engine/base/containers/stack.hpp"

#include <cstdlib>
#include <cstring>
#include <new>

#include <sys/mman.h>

#include "engine/base/containers/huge_pages.hpp"

namespace retort {
namespace {

constexpr std::size_t smallest_mapped_block = 8 * huge_page_bytes;

}  // namespace

void* enlarge_block(void* block, std::size_t old_bytes, std::size_t new_bytes) {
  if (new_bytes < smallest_mapped_block) {
    void* larger = std::realloc(block, new_bytes);
    if (larger == nullptr) throw std::bad_alloc();
    return larger;
  }
  void* larger = map_huge_pages(new_bytes);
  if (old_bytes < smallest_mapped_block) {
    if (block != nullptr) std::memcpy(larger, block, old_bytes);
    std::free(block);
    return larger;
  }
  // The pages move to the new address, which is aligned, and nothing is copied.
  if (mremap(block, in_huge_pages(old_bytes), in_huge_pages(new_bytes), MREMAP_MAYMOVE | MREMAP_FIXED,
             larger) == MAP_FAILED)
    throw std::bad_alloc();
  return larger;
}

void release_block(void* block, std::size_t bytes) {
  bytes < smallest_mapped_block ? std::free(block) : unmap_huge_pages(block, bytes);
}

}  // namespace retort
