// The facts of one predicate that have been reached so far, with the indexes that joins ask for.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include <absl/container/flat_hash_map.h>
#include <absl/container/inlined_vector.h>

#include "engine/base/limits/budget.hpp"
#include "engine/language/terms/term.hpp"
#include "planner/grounding/task.hpp"

namespace retort::planner {

struct NumberedFact {
  Term fact;
  FactId id;
};

/// Buckets facts by a hash of some of their arguments, so what it finds must still be matched.
class ColumnIndex {
 public:
  explicit ColumnIndex(std::vector<std::size_t> columns) : columns_(std::move(columns)) {}

  const std::vector<std::size_t>& columns() const { return columns_; }
  /// A key starts as 0, and is extended by the value in each column.
  static std::uint64_t extend(std::uint64_t key, Term value) {
    return Term::mix(Term::mix(key + 1) ^ value.word());
  }
  std::uint64_t key_of(Term fact) const;

  std::span<const NumberedFact> find(std::uint64_t key) const {
    const auto bucket = buckets_.find(key);
    return bucket == buckets_.end() ? std::span<const NumberedFact>() : bucket->second;
  }
  void add(NumberedFact row);

 private:
  std::vector<std::size_t> columns_;
  absl::flat_hash_map<std::uint64_t, absl::InlinedVector<NumberedFact, 1>> buckets_;
};

class Relation {
 public:
  void add(NumberedFact row);
  /// Built when first asked for, and from then on kept up to date, at the same address.
  const ColumnIndex& index(const std::vector<std::size_t>& columns, const Budget& budget);
  /// How many facts agree with given values in these columns, if columns are independent.
  double expected_matches(std::span<const std::size_t> columns);

 private:
  void count_distinct_values();

  std::vector<NumberedFact> rows_;
  std::vector<std::unique_ptr<ColumnIndex>> indexes_;
  std::vector<std::size_t> distinct_;  // By column, among the first `counted_rows_` rows.
  std::size_t counted_rows_ = 0;
};

}  // namespace retort::planner
