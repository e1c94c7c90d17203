#include "planner/grounding/relation.hpp"

#include <absl/container/flat_hash_set.h>

#include "engine/base/limits/polling.hpp"

namespace retort::planner {

std::uint64_t ColumnIndex::key_of(Term fact) const {
  std::uint64_t key = 0;
  for (const std::size_t column : columns_) key = extend(key, fact[column]);
  return key;
}

void ColumnIndex::add(NumberedFact row) {
  buckets_[key_of(row.fact)].push_back(row);
}

void Relation::add(NumberedFact row) {
  rows_.push_back(row);
  for (const auto& index : indexes_) index->add(row);
}

const ColumnIndex& Relation::index(const std::vector<std::size_t>& columns, const Budget& budget) {
  for (const auto& known : indexes_) {
    if (known->columns() == columns) return *known;
  }
  ColumnIndex& added = *indexes_.emplace_back(std::make_unique<ColumnIndex>(columns));
  for (const NumberedFact row : polled(rows_, budget)) added.add(row);
  return added;
}

double Relation::expected_matches(std::span<const std::size_t> columns) {
  if (rows_.empty()) return 0;
  if (rows_.size() >= 2 * counted_rows_) count_distinct_values();
  auto matches = static_cast<double>(rows_.size());
  for (const std::size_t column : columns) matches /= static_cast<double>(distinct_[column]);
  return matches;
}

void Relation::count_distinct_values() {
  distinct_.clear();
  for (std::size_t column = 0; column < rows_.front().fact.arguments().size(); ++column) {
    absl::flat_hash_set<Term> values;
    for (const NumberedFact row : rows_) values.insert(row.fact[column]);
    distinct_.push_back(values.size());
  }
  counted_rows_ = rows_.size();
}

}  // namespace retort::planner
