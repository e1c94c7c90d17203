#include "engine/base/containers/huge_pages.hpp"

#include <cstdint>
#include <memory>
#include <new>

#include <sys/mman.h>

namespace retort {

void ask_for_huge_pages(void* start, std::size_t bytes) {
  if (std::align(huge_page_bytes, huge_page_bytes, start, bytes) != nullptr)
    madvise(start, bytes / huge_page_bytes * huge_page_bytes, MADV_HUGEPAGE);
}

// Maps a page too many, and gives back what lies outside the aligned part.
void* map_huge_pages(std::size_t bytes) {
  const std::size_t size = in_huge_pages(bytes);
  void* mapped =
      mmap(nullptr, size + huge_page_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const auto address = reinterpret_cast<std::uintptr_t>(mapped);
  const std::size_t lead = in_huge_pages(address) - address;
  char* block = static_cast<char*>(mapped) + lead;
  if (lead != 0) munmap(mapped, lead);
  munmap(block + size, huge_page_bytes - lead);
  ask_for_huge_pages(block, size);
  return block;
}

void unmap_huge_pages(void* block, std::size_t bytes) {
  munmap(block, in_huge_pages(bytes));
}

}  // namespace retort
