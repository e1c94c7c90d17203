// Adjacency lists in one array (compressed sparse rows), for nodes that are numbered from 0 or 1.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "bench/peers/loops/workloads.hpp"

namespace retort::loops {

/// One more than the greatest node in the first two columns.
template <typename Row>
Number node_limit(const std::vector<Row>& rows) {
  Number greatest = 0;
  for (const Row& row : rows) greatest = std::max({greatest, std::get<0>(row), std::get<1>(row)});
  return greatest + 1;
}

/// Rows grouped by their first column, each group in the order given.
template <typename Row>
class Graph {
 public:
  Graph(const std::vector<Row>& rows, Number limit) : starts_(limit + 1), rows_(rows.size()) {
    for (const Row& row : rows) ++starts_[std::get<0>(row)];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (auto row = rows.rbegin(); row != rows.rend(); ++row) rows_[--starts_[std::get<0>(*row)]] = *row;
  }
  explicit Graph(const std::vector<Row>& rows) : Graph(rows, node_limit(rows)) {}

  Number limit() const { return std::ssize(starts_) - 1; }
  std::span<const Row> from(Number node) const {
    return {rows_.data() + starts_[node], rows_.data() + starts_[node + 1]};
  }

 private:
  std::vector<Number> starts_;
  std::vector<Row> rows_;
};

inline Pairs reversed(Pairs pairs) {
  for (auto& [first, second] : pairs) std::swap(first, second);
  return pairs;
}

}  // namespace retort::loops
