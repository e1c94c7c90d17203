#include "engine/narrowing/search/branch_queue.hpp"

#include <utility>

namespace retort {

void BranchQueue::push(Branch branch) {
  is_large_.push_back(branch.heap.size() >= tuning::large_heap || branch.subsearch);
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
  Branch branch;
  branch.unpack(older_, position_);
  return branch;
}

void BranchQueue::visit(const Roots& roots) {
  std::ranges::for_each(large_, roots.branch);
  if (!roots.term) return;
  Branch::for_each_packed_word(older_, position_, roots.term);
  Branch::for_each_packed_word(newer_, 0, roots.term);
}

}  // namespace retort
