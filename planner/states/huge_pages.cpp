#include "planner/states/huge_pages.hpp"

#include <cstdint>
#include <cstring>
#include <new>

#include <sys/mman.h>

namespace retort::planner {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;

std::size_t round_up_to_huge_pages(std::size_t bytes) {
  return (bytes + huge_page - 1) / huge_page * huge_page;
}

}  // namespace

void* allocate_table(std::size_t bytes) {
  if (bytes < huge_page) return std::memset(::operator new(bytes), 0, bytes);
  // Maps a page too many, and gives back what lies outside the aligned part.
  const std::size_t size = round_up_to_huge_pages(bytes);
  void* mapped = mmap(nullptr, size + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const auto address = reinterpret_cast<std::uintptr_t>(mapped);
  const std::size_t lead = round_up_to_huge_pages(address) - address;
  char* aligned = static_cast<char*>(mapped) + lead;
  if (lead > 0) munmap(mapped, lead);
  munmap(aligned + size, huge_page - lead);
  madvise(aligned, size, MADV_HUGEPAGE);
  return aligned;
}

void FreeTable::operator()(void* memory) const {
  if (bytes < huge_page)
    ::operator delete(memory);
  else
    munmap(memory, round_up_to_huge_pages(bytes));
}

}  // namespace retort::planner
