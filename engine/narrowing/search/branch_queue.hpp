// Branches that wait in line by the million. They are packed end to end, and so are freed at once.
#pragma once

#include <deque>

#include "engine/narrowing/branch/branch.hpp"

namespace retort {

class BranchQueue {
 public:
  std::size_t size() const { return is_large_.size(); }
  bool empty() const { return is_large_.empty(); }
  void push(Branch branch);
  /// The oldest.
  Branch pop();
  void visit(const Roots& roots);

 private:
  std::deque<bool> is_large_;  // Of each branch, in order.
  std::deque<Branch> large_;
  Heap older_;
  std::size_t position_ = 0;  // Of the next branch in `older_`.
  Heap newer_;
};

}  // namespace retort
