#include "theories/reactions/compiler/runtime/parked_rows.hpp"

namespace retort::compiled {

ParkedRows::ParkedRows(const Slot& leader, const Relation& leaders, const Slot& partner,
                       const Relation& partners)
    : leaders_(leaders), partners_(partners) {
  for (std::size_t column = 0; column < leader.cells.size(); ++column) {
    const auto shared = std::ranges::find(partner.cells, leader.cells[column]);
    if (shared == partner.cells.end()) continue;
    leader_columns_.push_back(column);
    partner_columns_.push_back(shared - partner.cells.begin());
  }
}

// Rows whose keys collide are woken in vain, which does no harm.
std::uint64_t ParkedRows::key_in(const Relation& relation, std::span<const std::size_t> columns,
                                 RowNumber row) {
  std::uint64_t key = 0;
  for (const std::size_t column : columns) key = Term::mix(key + 1) ^ relation.columns[column][row].word();
  return key;
}

std::optional<std::pair<RowNumber, PriorityKey>> ParkedRows::next_for(RowNumber partner) {
  const std::uint64_t key = key_in(partners_, partner_columns_, partner);
  const auto position = positions_.find(partner);
  auto next = position == positions_.end() ? rows_.lower_bound({key, INT64_MIN, 0})
                                           : rows_.upper_bound(position->second);
  while (next != rows_.end() && next->key == key && leaders_.states[next->row] == state::removed)
    next = rows_.erase(next);
  if (next == rows_.end() || next->key != key) return std::nullopt;
  positions_[partner] = *next;
  return std::pair(next->row, next->priority);
}

void ParkedRows::renumber(const Buffer<RowNumber>& moved) {
  positions_.clear();
  if (moved.empty()) return;
  for (const Parked& parked : std::exchange(rows_, {}))
    if (moved[parked.row] != no_row)
      rows_.insert(rows_.end(), {parked.key, parked.priority, moved[parked.row]});
}

}  // namespace retort::compiled
