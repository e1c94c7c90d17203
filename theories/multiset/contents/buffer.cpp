#include "theories/multiset/contents/buffer.hpp"

#include <cstdint>
#include <new>

#include <sys/mman.h>

namespace retort {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;

std::size_t in_huge_pages(std::size_t bytes) {
  return (bytes + huge_page - 1) & ~(huge_page - 1);
}

bool is_large_block(std::size_t bytes) {
  return bytes >= huge_page / 4;
}

}  // namespace

void* allocate_buffer(std::size_t bytes) {
  if (!is_large_block(bytes)) return ::operator new(bytes);
  const std::size_t size = in_huge_pages(bytes);
  void* mapped = mmap(nullptr, size + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const auto address = reinterpret_cast<std::uintptr_t>(mapped);
  const std::size_t skipped = in_huge_pages(address) - address;
  char* block = static_cast<char*>(mapped) + skipped;
  if (skipped != 0) munmap(mapped, skipped);
  munmap(block + size, huge_page - skipped);
  madvise(block, size, MADV_HUGEPAGE);
  return block;
}

void release_buffer(void* block, std::size_t bytes) {
  if (is_large_block(bytes)) {
    munmap(block, in_huge_pages(bytes));
  } else {
    ::operator delete(block);
  }
}

}  // namespace retort
