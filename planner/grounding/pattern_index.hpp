// Finds the patterns that a fact may match, by its predicate and the patterns' constant arguments.
#pragma once

#include <cstdint>
#include <vector>

#include "planner/grounding/relation.hpp"

namespace retort::planner {

class PatternIndex {
 public:
  explicit PatternIndex(std::size_t symbols) : by_predicate_(symbols) {}

  void add(Term pattern, std::uint32_t number);
  /// Lists their numbers in rising order.
  void find(Term fact, std::vector<std::uint32_t>& numbers) const;

 private:
  /// By `Symbol::index`: one for each choice of constant columns.
  std::vector<std::vector<ColumnIndex>> by_predicate_;
};

}  // namespace retort::planner
