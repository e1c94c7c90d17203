// For large memory that is filled at once or probed at random, where small pages cost more than the work.
#pragma once

#include <cstddef>
#include <memory>

#include <sys/mman.h>

namespace retort {

constexpr std::size_t huge_page_bytes = std::size_t{2} << 20;

/// Concerns the whole huge pages within the block, and must come before they are first written.
inline void ask_for_huge_pages(void* start, std::size_t bytes) {
  if (std::align(huge_page_bytes, huge_page_bytes, start, bytes) != nullptr)
    madvise(start, bytes / huge_page_bytes * huge_page_bytes, MADV_HUGEPAGE);
}

}  // namespace retort
