// Memory for tables that are probed at random. With small pages, most probes would also miss the TLB.
#pragma once

#include <cstddef>
#include <memory>

namespace retort::planner {

/// Zeroed. A large block becomes resident only as it is written.
void* allocate_table(std::size_t bytes);

struct FreeTable {
  std::size_t bytes = 0;
  void operator()(void* memory) const;
};

template <typename Item>
using HugeArray = std::unique_ptr<Item[], FreeTable>;

template <typename Item>
HugeArray<Item> make_huge_array(std::size_t count) {
  const std::size_t bytes = count * sizeof(Item);
  return HugeArray<Item>(static_cast<Item*>(allocate_table(bytes)), {bytes});
}

}  // namespace retort::planner
