// A persistent sequence of ground terms on a branch's heap, as a weight-balanced tree (Nievergelt and
// Reingold, 1973; the rotations are those of Hirai and Yamamoto, 2011). A change copies one path and shares
// the rest, so it costs a logarithm, needs no trail, and leaves the older tree as it was.
//
// A subtree may also be a *slice* of an array, which stands for a perfectly balanced tree and is opened only
// along the paths that change. So a sorted array becomes a tree at once.
#pragma once

#include <vector>

#include "engine/narrowing/branch/branch.hpp"

namespace retort {

class SortedTree {
 public:
  /// `root` is a value that `root()` gave, or `cell::none` for the empty tree.
  SortedTree(Heap& heap, Term root) : heap_(&heap), root_(root) {}
  static SortedTree of(Heap& heap, std::span<const Term> items);
  /// Of the first `count` arguments of an interned term.
  static SortedTree over(Heap& heap, Term array, std::size_t count);

  Term root() const { return root_; }
  std::size_t size() const { return root_ == cell::none ? 0 : cell::number_of(field(size_field)); }
  Term operator[](std::size_t rank) const;
  /// Appends the items whose ranks lie from `first` up to `end`.
  void copy_to(std::vector<Term>& items, std::size_t first, std::size_t end) const;

  /// How many items pass the test. They must all come before those that do not.
  template <typename Test>
  std::size_t partition_point(Test is_before) const {
    std::size_t rank = 0;
    SortedTree tree = *this;
    while (tree.root_ != cell::none && !tree.is_slice()) {
      const bool goes_right = is_before(tree.field(item_field));
      if (goes_right) rank += tree.child(left_field).size() + 1;
      tree = tree.child(goes_right ? right_field : left_field);
    }
    const std::span<const Term> items = tree.slice();
    return rank + (std::ranges::partition_point(items, is_before) - items.begin());
  }
  std::size_t count_below(Term item) const {
    return partition_point([&](Term other) { return TermLess()(other, item); });
  }
  std::size_t count_up_to(Term item) const {
    return partition_point([&](Term other) { return !TermLess()(item, other); });
  }

  SortedTree with(std::size_t rank, Term item) const;
  SortedTree without(std::size_t rank) const;

 private:
  /// A node is a record of the first four. A slice is one of its size, its array and where it starts there.
  enum Field : std::size_t {
    size_field = 1,
    left_field,
    item_field,
    right_field,
    array_field = 2,
    start_field
  };
  struct Node;

  Term field(Field which) const { return (*heap_)[cell::offset_of(root_) + which]; }
  SortedTree child(Field which) const { return {*heap_, field(which)}; }
  bool is_slice() const { return cell::size_of((*heap_)[cell::offset_of(root_)]) == start_field; }
  /// Of a slice or the empty tree. Valid until the heap grows.
  std::span<const Term> slice() const;
  static SortedTree make_slice(Heap& heap, Term array, std::size_t start, std::size_t count);
  Node open() const;
  static SortedTree join(const Node& node);
  static SortedTree balance(const Node& node);

  Heap* heap_;
  Term root_;
};

}  // namespace retort
