#include "theories/reactions/compiler/columns/tree_index.hpp"

#include "theories/reactions/compiler/columns/relation.hpp"

namespace retort::compiled {
namespace {

Word extend(Word hash, Word key) {
  return Term::mix(hash + 1) ^ key;
}

}  // namespace

void TreeIndex::take_in(const Relation& relation, const Budget& budget) {
  for (; seen_ < relation.settled; ++seen_) {
    budget.check();
    if (relation.states[seen_] == state::removed) continue;
    Word hash = 0;
    for (const std::size_t column : key_columns_) hash = extend(hash, relation.columns[column][seen_].word());
    rows_.insert({hash, relation.columns[column_][seen_], static_cast<std::int64_t>(seen_)});
  }
}

RowNumber TreeIndex::next(const Relation& relation, const Search& search, RowNumber last,
                          const Budget& budget) {
  take_in(relation, budget);
  Word hash = 0;
  for (const Word key : search.keys) hash = extend(hash, key);
  auto found = last != no_row ? rows_.upper_bound(Entry{hash, relation.columns[column_][last], last})
               : search.from
                   ? rows_.upper_bound(Entry{hash, search.from->value, search.from->strict ? INT64_MAX : -1})
                   : rows_.lower_bound(hash);
  while (found != rows_.end() && relation.states[found->row] == state::removed) found = rows_.erase(found);
  if (found == rows_.end() || found->hash != hash) return no_row;
  const bool is_past_end =
      search.to && (search.to->strict ? !rows_.key_comp().is_before(found->value, search.to->value)
                                      : rows_.key_comp().is_before(search.to->value, found->value));
  return is_past_end ? no_row : static_cast<RowNumber>(found->row);
}

void TreeIndex::clear() {
  rows_.clear();
  seen_ = 0;
}

}  // namespace retort::compiled
