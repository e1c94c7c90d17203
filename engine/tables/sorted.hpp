// A multiset's elements in the order of printing.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/base/threads/workers.hpp"
#include "engine/tables/contents.hpp"

namespace retort {

/// Rows of one shape that follow each other. It lasts for one call of a visitor.
struct Stretch {
  Term shape;
  std::span<const Term* const> columns;  ///< None for a counted element, which is its own shape.
  std::size_t first = 0;                 ///< In the columns, and in `counts`.
  std::size_t rows = 1;
  const std::uint64_t* counts = nullptr;  ///< Null if all are 1.
  std::uint64_t more_copies = 0;          ///< Of each row.

  /// `cells` holds those of the result.
  Row row(std::size_t index, std::vector<Term>& cells) const;
};

/// Sorts each part, and notes how the parts interleave. A range stays a range.
class SortedContents {
 public:
  enum class Equals {
    apart,   ///< Equal elements may come as several rows, which are neighbours.
    merged,  ///< Each different element is one row, with the count of all its copies.
  };

  SortedContents(Contents contents, Workers& workers, Poller poller = {}, Equals equals = Equals::apart);

  bool is_merged() const { return equals_ == Equals::merged; }
  /// A `Counted` is one row.
  std::uint64_t rows() const { return rows_; }
  void visit(const RowVisitor& visitor) const { visit(0, rows_, visitor); }
  /// The rows from `from` up to `to`. Threads may visit different stretches at once.
  void visit(std::uint64_t from, std::uint64_t to, const RowVisitor& visitor) const;
  /// The same rows, many at a time, for as long as the visitor says true. The very first row comes alone.
  void visit_stretches(std::uint64_t from, std::uint64_t to,
                       const std::function<bool(const Stretch&)>& visitor) const;

 private:
  /// Rows of one part that follow each other in the order, up to the next run's `position`.
  struct Run {
    std::uint64_t position;
    std::size_t part;
    std::uint64_t first_row;
    std::uint64_t more_copies = 0;  ///< In other parts. Such a run has one row.
  };

  // The parts are numbered: the tables, then the ranges, then all the counted elements as one.
  std::size_t parts() const { return contents_.tables.size() + contents_.ranges.size() + 1; }
  std::uint64_t rows_of(std::size_t part) const;
  Row read(std::size_t part, std::uint64_t row, std::vector<Term>& cells) const;
  void interleave(Poller& poller);

  Contents contents_;
  Equals equals_;
  std::vector<Buffer<std::uint64_t>> counts_;  // Of each table's rows; empty if all are 1.
  std::vector<Run> runs_;
  std::uint64_t rows_ = 0;
};

}  // namespace retort
