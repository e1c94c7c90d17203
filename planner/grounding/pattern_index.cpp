#include "planner/grounding/pattern_index.hpp"

#include <algorithm>

namespace retort::planner {

void PatternIndex::add(Term pattern, std::uint32_t number) {
  std::vector<std::size_t> constants;
  for (std::size_t column = 0; column < pattern.arguments().size(); ++column)
    if (uses_constants_ && pattern[column].is_ground()) constants.push_back(column);
  std::vector<ColumnIndex>& indexes = by_predicate_[pattern.symbol().index()];
  auto index = std::ranges::find(indexes, constants, &ColumnIndex::columns);
  if (index == indexes.end()) index = indexes.emplace(index, std::move(constants));
  index->add({pattern, number});
}

void PatternIndex::find(Term fact, std::vector<std::uint32_t>& numbers) const {
  numbers.clear();
  const std::vector<ColumnIndex>& indexes = by_predicate_[fact.symbol().index()];
  for (const ColumnIndex& index : indexes)
    for (const NumberedFact pattern : index.find(index.key_of(fact))) numbers.push_back(pattern.id);
  if (indexes.size() > 1) std::ranges::sort(numbers);
}

}  // namespace retort::planner
