#include "engine/narrowing/search/branch_queue.hpp"

#include <utility>

namespace retort {

void BranchQueue::push(Branch branch) {
  is_large_.push_back(branch.heap.size() >= tuning::large_heap);
  is_large_.back() ? large_.push_back(std::move(branch)) : branch.pack(newer_);
}

Branch BranchQueue::pop() {
  const bool is_large = is_large_.front();
  is_large_.pop_front();
  if (is_large) {
    Branch branch = std::move(large_.front());
    large_.pop_front();
    return branch;
  }
  if (position_ == older_.size()) {
    older_ = std::exchange(newer_, {});
    position_ = 0;
  }
  return Branch::unpack(older_, position_);
}

}  // namespace retort
