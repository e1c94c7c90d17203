// The loop of one level of a join: how it finds its rows, by a scan or in an index.
#pragma once

#include <optional>

#include "theories/reactions/compiler/lowering/expressions.hpp"
#include "theories/reactions/compiler/lowering/kernel.hpp"

namespace retort::compiled {

/// The code between `open` and `close` runs for each live row with the level's keys.
class Loop {
 public:
  /// `exhausted` is where control goes after the last row. A loop that is `read_only` leaves no trace.
  Loop(Kernel& kernel, Expressions& scope, const Slot& slot, const Level& level, Label exhausted,
       bool read_only);

  /// Finds the rows. For a scan or a dense index they are those from `row` up to `end`.
  void find(Label failure, Word& calls);
  /// Passes over the rows before this one.
  void start_at(Operand least);
  void open(Label failure);
  void close();

  /// After a firing: finds `end` again, as the upper bound may have changed.
  void find_end(Label failure);
  /// After a firing: the next row is likely to react too, so it is not worth filtering.
  void note_success();

  const Operand row;
  const Operand end;
  const Label next;     ///< Goes on with the next row.
  const Label refused;  ///< The same, after a condition has failed; more rows like it may be skipped.

 private:
  void find_dense(std::span<const Operand> keys);
  Operand find_bound(const Bound& bound, bool past_equal, Label failure);
  void try_next_keys();
  void open_tree();
  void open_chain();
  void require_keys();
  void open_range();
  void skip_refused_rows();

  Kernel& kernel_;
  Builder& code_;
  Expressions& scope_;
  const Slot& slot_;
  const Level& level_;
  Rows rows_;
  const Label exhausted_;
  const bool read_only_;
  const Label body_;
  const Label removed_;

  bool single_ = false;   // There is at most one row.
  bool certain_ = false;  // There is at least one.
  Operand key_end_;       // Where the rows end, bounds aside.
  Operand live_start_;    // The address of a dense group's.
  Operand succeeded_;
  std::vector<Operand> keys_;
  /// Of a key that runs through a grid's cells.
  struct Window {
    Operand key;
    Operand first;
    Operand last;
  };
  std::vector<Window> windows_;
  Label probe_ = no_label;  // Looks up the keys.
  Label chain_end_ = no_label;
  Label failure_ = no_label;
  const HashIndex* chains_ = nullptr;
  std::vector<Operand> tree_ends_;  // The values of the bounds that there are, in the order of the search.
  Operand link_;                    // The address of the word that leads to `row`.
};

}  // namespace retort::compiled
