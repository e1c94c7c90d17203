// For large memory that is filled at once or probed at random, where small pages cost more than the work.
#pragma once

#include <cstddef>

namespace retort {

constexpr std::size_t huge_page_bytes = std::size_t{2} << 20;

/// Rounded up to whole huge pages.
constexpr std::size_t in_huge_pages(std::size_t bytes) {
  return (bytes + huge_page_bytes - 1) / huge_page_bytes * huge_page_bytes;
}

/// Concerns the whole huge pages within the block, and must come before they are first written.
void ask_for_huge_pages(void* start, std::size_t bytes);

/// Zeroed memory on huge pages, which becomes resident only as it is written.
void* map_huge_pages(std::size_t bytes);
void unmap_huge_pages(void* block, std::size_t bytes);

}  // namespace retort
