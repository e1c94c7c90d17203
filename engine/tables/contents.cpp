#include "engine/tables/contents.hpp"

#include <algorithm>
#include <iterator>

#include <absl/container/inlined_vector.h>

#include "engine/language/terms/walk.hpp"

namespace retort {

Term Row::term(TermStore& terms) const {
  if (shape.is_variable()) return cells.front();
  const bool is_flat = !cells.empty() && shape.arguments().size() == cells.size() &&
                       std::ranges::all_of(shape.arguments(), &Term::is_variable);
  return is_flat ? terms.make(shape.symbol(), cells) : substitute(terms, shape, cells);
}

std::uint64_t Contents::size() const {
  std::uint64_t total = 0;
  const auto count = [&](std::uint64_t more) { total = add_counts(total, more); };
  for (const Table& table : tables) count(table.rows());
  for (const Range& range : ranges) count(range.rows());
  for (const Counted& copies : counted) count(copies.count);
  return total;
}

void Contents::add(Contents more) {
  std::ranges::move(more.tables, std::back_inserter(tables));
  ranges.insert(ranges.end(), more.ranges.begin(), more.ranges.end());
  counted.insert(counted.end(), more.counted.begin(), more.counted.end());
}

void Contents::visit(const RowVisitor& visitor) const {
  for (const Table& table : tables) {
    std::vector<Term> cells(table.columns.size());
    for (std::size_t row = 0; row < table.rows(); ++row) {
      for (std::size_t column = 0; column < cells.size(); ++column)
        cells[column] = table.columns[column][row];
      visitor({table.shape, cells});
    }
  }
  for (const Range& range : ranges) {
    for (std::int64_t n = range.first; n <= range.last; ++n) {
      const Term cell = Term::small(n);
      visitor({range.shape, {&cell, 1}});
    }
  }
  for (const Counted& copies : counted)
    if (copies.count != 0) visitor({copies.element, {}, copies.count});
}

std::strong_ordering compare(const Row& a, const Row& b) {
  absl::InlinedVector<std::pair<Term, Term>, 8> pending{{a.shape, b.shape}};
  while (!pending.empty()) {
    auto [left, right] = pending.back();
    pending.pop_back();
    if (left.is_variable()) left = a.cells[left.variable_index()];
    if (right.is_variable()) right = b.cells[right.variable_index()];
    const bool same_head = left.is_application() && right.has_head(left.symbol());
    if (same_head && !(left.is_ground() && right.is_ground())) {
      for (std::size_t i = left.arguments().size(); i-- > 0;) pending.emplace_back(left[i], right[i]);
    } else if (const auto order = compare(left, right); std::is_neq(order)) {
      return order;
    }
  }
  return std::strong_ordering::equal;
}

}  // namespace retort
