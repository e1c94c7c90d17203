// A ground multiset that travels beside a program, into and out of every engine.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "engine/base/containers/buffer.hpp"
#include "engine/language/terms/store.hpp"

namespace retort {

/// Many elements that differ only in some cells. No row is interned.
///
/// A *shape* is a canonical data term whose variable `i` stands for cell `i`. Each variable occurs once, in
/// the order of the numbers, and none below an algebraic constructor. Cells are canonical values.
struct Table {
  using Column = Buffer<Term>;

  Term shape;
  std::vector<Column> columns;  ///< At least one, and all of one length.

  std::size_t rows() const { return columns.front().size(); }
};

/// The small integers from `first` to `last`, each as the one cell of the shape.
struct Range {
  Term shape = Term::variable(0);
  std::int64_t first = 0;
  std::int64_t last = -1;

  std::uint64_t rows() const { return first <= last ? static_cast<std::uint64_t>(last - first) + 1 : 0; }
};

/// Copies of one canonical value.
struct Counted {
  Term element;
  std::uint64_t count = 1;

  bool operator==(const Counted&) const = default;
};

/// `count` copies of an element, which is `shape` filled with `cells`. It lasts for one call of a visitor.
struct Row {
  Term shape;
  std::span<const Term> cells;
  std::uint64_t count = 1;

  /// Interns the element.
  Term term(TermStore& terms) const;
};
using RowVisitor = std::function<void(const Row&)>;

/// The sum of two numbers of copies; at most the largest `std::uint64_t`.
inline std::uint64_t add_counts(std::uint64_t a, std::uint64_t b) {
  return a + std::min(b, ~a);
}

/// The sum of its parts. An element may occur in several, and any part may be empty.
struct Contents {
  std::vector<Table> tables;
  std::vector<Range> ranges;
  std::vector<Counted> counted;

  /// The number of elements, repeats included; at most the largest `std::uint64_t`.
  std::uint64_t size() const;
  void add(Contents more);
  /// Part by part. For the order of printing, see sorted.hpp.
  void visit(const RowVisitor& visitor) const;
};

/// The order of `compare` on the two elements, neither of which is interned.
std::strong_ordering compare(const Row& a, const Row& b);

}  // namespace retort
