// Finds the patterns that a fact may match, by its predicate and the patterns' constant arguments.
#pragma once

#include <cstdint>
#include <vector>

#include "planner/base/short_cuts.hpp"
#include "planner/grounding/relation.hpp"

namespace retort::planner {

class PatternIndex {
 public:
  PatternIndex(std::size_t symbols, PlannerSwitches switches)
      : by_predicate_(symbols), uses_constants_(switches.is_on(PlannerShortCut::join_indexes)) {}

  void add(Term pattern, std::uint32_t number);
  /// Lists their numbers in rising order.
  void find(Term fact, std::vector<std::uint32_t>& numbers) const;

 private:
  /// By `Symbol::index`: one for each choice of constant columns.
  std::vector<std::vector<ColumnIndex>> by_predicate_;
  bool uses_constants_;
};

}  // namespace retort::planner
