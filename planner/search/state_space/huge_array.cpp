#include "planner/search/state_space/huge_array.hpp"

#include <cstring>

#include "engine/base/containers/huge_pages.hpp"

namespace retort::planner {

void* allocate_table(std::size_t bytes) {
  return bytes < huge_page_bytes ? std::memset(::operator new(bytes), 0, bytes) : map_huge_pages(bytes);
}

void FreeTable::operator()(void* memory) const {
  if (bytes < huge_page_bytes) return ::operator delete(memory);
  unmap_huge_pages(memory, bytes);
}

}  // namespace retort::planner
