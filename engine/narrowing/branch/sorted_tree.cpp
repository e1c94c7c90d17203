#include "engine/narrowing/branch/sorted_tree.hpp"

namespace retort {
namespace {

/// No subtree outweighs its sibling by more than this factor. A weight is a size plus one.
constexpr std::size_t greatest_imbalance = 3;

Term make_record(Heap& heap, std::span<const Term> values) {
  const std::size_t place = heap.allocate(1 + values.size());
  heap[place] = cell::header(cell::Kind::record, values.size());
  std::ranges::copy(values, &heap[place] + 1);
  return cell::at(place);
}

bool outweighs(const SortedTree& one, const SortedTree& other) {
  return one.size() + 1 > greatest_imbalance * (other.size() + 1);
}

/// Whether one rotation restores the balance, given the subtrees of the heavy side.
bool takes_one_rotation(const SortedTree& inner, const SortedTree& outer) {
  return inner.size() + 1 < 2 * (outer.size() + 1);
}

}  // namespace

struct SortedTree::Node {
  SortedTree left;
  Term item;
  SortedTree right;
};

SortedTree SortedTree::make_slice(Heap& heap, Term array, std::size_t start, std::size_t count) {
  if (count == 0) return {heap, cell::none};
  return {heap, make_record(heap, std::array{cell::number(count), array, cell::number(start)})};
}

SortedTree SortedTree::of(Heap& heap, std::span<const Term> items) {
  if (items.size() <= cell::largest_size) return make_slice(heap, make_record(heap, items), 0, items.size());
  const std::size_t middle = items.size() / 2;
  return join({of(heap, items.first(middle)), items[middle], of(heap, items.subspan(middle + 1))});
}

SortedTree SortedTree::over(Heap& heap, Term array, std::size_t count) {
  return make_slice(heap, array, 0, count);
}

std::span<const Term> SortedTree::slice() const {
  if (root_ == cell::none) return {};
  const Term array = field(array_field);
  const Term* items = cell::is_cell(array) ? &(*heap_)[cell::offset_of(array) + 1] : array.payload<Term>();
  return {items + cell::number_of(field(start_field)), size()};
}

SortedTree::Node SortedTree::open() const {
  if (!is_slice()) return {child(left_field), field(item_field), child(right_field)};
  const std::size_t start = cell::number_of(field(start_field));
  const std::size_t middle = size() / 2;
  return {make_slice(*heap_, field(array_field), start, middle), slice()[middle],
          make_slice(*heap_, field(array_field), start + middle + 1, size() - middle - 1)};
}

SortedTree SortedTree::join(const Node& node) {
  const auto& [left, item, right] = node;
  const std::array fields{cell::number(left.size() + 1 + right.size()), left.root_, item, right.root_};
  return {*left.heap_, make_record(*left.heap_, fields)};
}

// The two sides were in balance before one of them gained or lost an item.
SortedTree SortedTree::balance(const Node& node) {
  const auto& [left, item, right] = node;
  if (outweighs(right, left)) {
    const auto [inner, top, outer] = right.open();
    if (takes_one_rotation(inner, outer)) return join({join({left, item, inner}), top, outer});
    const Node middle = inner.open();
    return join({join({left, item, middle.left}), middle.item, join({middle.right, top, outer})});
  }
  if (outweighs(left, right)) {
    const auto [outer, top, inner] = left.open();
    if (takes_one_rotation(inner, outer)) return join({outer, top, join({inner, item, right})});
    const Node middle = inner.open();
    return join({join({outer, top, middle.left}), middle.item, join({middle.right, item, right})});
  }
  return join(node);
}

Term SortedTree::operator[](std::size_t rank) const {
  assert(rank < size());
  SortedTree tree = *this;
  while (!tree.is_slice()) {
    const std::size_t before = tree.child(left_field).size();
    if (rank == before) return tree.field(item_field);
    tree = tree.child(rank < before ? left_field : right_field);
    if (rank > before) rank -= before + 1;
  }
  return tree.slice()[rank];
}

void SortedTree::copy_to(std::vector<Term>& items, std::size_t first, std::size_t end) const {
  assert(end <= size());
  if (first >= end) return;
  if (is_slice()) {
    items.insert(items.end(), slice().begin() + first, slice().begin() + end);
    return;
  }
  const std::size_t before = child(left_field).size();
  child(left_field).copy_to(items, first, std::min(end, before));
  if (first <= before && before < end) items.push_back(field(item_field));
  if (end > before) child(right_field).copy_to(items, first - std::min(first, before + 1), end - before - 1);
}

SortedTree SortedTree::with(std::size_t rank, Term item) const {
  assert(rank <= size() && !cell::is_cell(item));
  if (root_ == cell::none) return join({*this, item, *this});
  const auto [left, top, right] = open();
  return rank <= left.size() ? balance({left.with(rank, item), top, right})
                             : balance({left, top, right.with(rank - left.size() - 1, item)});
}

SortedTree SortedTree::without(std::size_t rank) const {
  assert(rank < size());
  // Taking from an end, as a queue does, leaves a slice whole.
  if (is_slice() && (rank == 0 || rank + 1 == size()))
    return make_slice(*heap_, field(array_field), cell::number_of(field(start_field)) + (rank == 0 ? 1 : 0),
                      size() - 1);
  const auto [left, top, right] = open();
  if (rank < left.size()) return balance({left.without(rank), top, right});
  if (rank > left.size()) return balance({left, top, right.without(rank - left.size() - 1)});
  return right.size() == 0 ? left : balance({left, right[0], right.without(0)});
}

}  // namespace retort
