// The parked rows of a leader, as one of its partners looks for them: by the cells that the two share, and
// then by priority.
#pragma once

#include <absl/container/btree_set.h>
#include <absl/container/flat_hash_map.h>

#include "theories/reactions/compiler/columns/relation.hpp"
#include "theories/reactions/compiler/plan/form.hpp"
#include "theories/reactions/compiler/runtime/activations.hpp"

namespace retort::compiled {

class ParkedRows {
 public:
  ParkedRows(const Slot& leader, const Relation& leaders, const Slot& partner, const Relation& partners);

  void insert(RowNumber leader, PriorityKey priority) {
    rows_.insert({key_of_leader(leader), priority, leader});
  }
  void erase(RowNumber leader, PriorityKey priority) {
    rows_.erase({key_of_leader(leader), priority, leader});
  }

  /// The next row for the partner to wake, and its priority. A row that was parked behind the partner's last
  /// has searched since the partner came, so each is offered once.
  std::optional<std::pair<RowNumber, PriorityKey>> next_for(RowNumber partner);
  /// The partner starts from the first again.
  void forget(RowNumber partner) { positions_.erase(partner); }
  /// After a compaction, which gives each leader's new number if it has moved. All partners start again.
  void renumber(const Buffer<RowNumber>& moved);

 private:
  struct Parked {
    std::uint64_t key;
    PriorityKey priority;
    RowNumber row;

    auto operator<=>(const Parked&) const = default;
  };

  static std::uint64_t key_in(const Relation& relation, std::span<const std::size_t> columns, RowNumber row);
  std::uint64_t key_of_leader(RowNumber row) const { return key_in(leaders_, leader_columns_, row); }

  const Relation& leaders_;
  const Relation& partners_;
  std::vector<std::size_t> leader_columns_;
  std::vector<std::size_t> partner_columns_;
  absl::btree_set<Parked> rows_;
  absl::flat_hash_map<RowNumber, Parked> positions_;
};

}  // namespace retort::compiled
