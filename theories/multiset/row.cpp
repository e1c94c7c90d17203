#include "theories/multiset/row.hpp"

#include <numeric>

namespace retort {
namespace {

/// How a ground element compares with the hint, as far as that is known from the left: unordered if they
/// agree up to the first part that is not. Terms are ordered from the left too, so the elements that are
/// neither less nor greater stand together in a tree.
std::partial_ordering compare_with_hint(const Machine& machine, Term element, Term hint, int& allowance) {
  if (!cell::is_cell(hint))
    return hint.is_variable() || machine.may_be_equal(hint, hint) ? std::partial_ordering::unordered
                                                                  : compare(element, hint);
  const std::optional<Symbol> head = machine.head(hint);
  if (!head || head->is_algebraic() || --allowance < 0) return std::partial_ordering::unordered;
  std::partial_ordering order = compare(element.top(), Term::constant(*head));
  for (std::size_t i = 0; std::is_eq(order) && i < machine.arity(hint); ++i)
    order = compare_with_hint(machine, element[i], machine.argument(hint, i), allowance);
  return order;
}

}  // namespace

std::optional<Term> RowElements::value(std::size_t position) {
  const Term element = row_[origin(position)];
  return cell::is_cell(element) ? machine_.ground_term(element) : element;
}

void RowElements::swap(std::size_t position) {
  if (order_.empty()) {
    order_.resize(size_);
    std::iota(order_.begin(), order_.end(), 0);
  }
  std::swap(order_.at(position), order_.at(position + 1));
  ++machine_.counters.mutations;
}

std::size_t RowElements::next(std::size_t from, Term hint) {
  if (row_.is_tree() && order_.empty()) return next_in_tree(from, hint);
  for (; from < size_; ++from) {
    const Term element = row_[origin(from)];
    if (differs(hint, element)) continue;
    if (!repeats(element, from)) return from;
    ++machine_.counters.duplicates;
  }
  return size_;
}

std::size_t RowElements::next_in_tree(std::size_t from, Term hint) {
  const SortedTree tree = row_.tree();
  const auto order = [&](Term element) {
    int allowance = tuning::most_compared_parts;
    return compare_with_hint(machine_, element, hint, allowance);
  };
  if (from < size_ && std::is_lt(order(tree[from])))
    from = tree.partition_point([&](Term element) { return std::is_lt(order(element)); });
  for (; from < size_; machine_.poll()) {
    const Term element = tree[from];
    if (std::is_gt(order(element))) break;
    if (differs(hint, element)) {
      ++from;
      continue;
    }
    if ((from == 0 || tree[from - 1] != element) && !repeats(element, 0)) return from;
    const std::size_t end = tree.count_up_to(element);
    machine_.counters.duplicates += end - std::exchange(from, end);
  }
  return size_;
}

// An element that is the same term as an earlier one would give the same pick and the same rest.
bool RowElements::repeats(Term element, std::size_t position) const {
  const auto equals = [&](Term other) {
    if (!cell::is_cell(element) && !cell::is_cell(other)) return element == other;
    return machine_.compare_now(element, other) <= Machine::Likeness::shared;
  };
  std::size_t window = tuning::repeat_window;
  for (; position > 0 && window > 0; --window)
    if (equals(row_[origin(--position)])) return true;
  for (Row row = row_.previous(); row.exists() && window > 0; row = row.previous())
    for (position = row.size(); position > 0 && window > 0; --window)
      if (equals(row[--position])) return true;
  return false;
}

}  // namespace retort
