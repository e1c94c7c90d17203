#include "engine/base/containers/buffer.hpp"

#include "engine/base/containers/huge_pages.hpp"

namespace retort {
namespace {

constexpr std::size_t smallest_mapped_buffer = huge_page_bytes / 4;

}  // namespace

void* allocate_buffer(std::size_t bytes) {
  return bytes < smallest_mapped_buffer ? ::operator new(bytes) : map_huge_pages(bytes);
}

void release_buffer(void* block, std::size_t bytes) {
  if (bytes < smallest_mapped_buffer) return ::operator delete(block);
  unmap_huge_pages(block, bytes);
}

}  // namespace retort
