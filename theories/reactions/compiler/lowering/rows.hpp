// The instructions that read and change the rows of one relation.
#pragma once

#include <span>

#include "theories/reactions/compiler/code/builder.hpp"
#include "theories/reactions/compiler/columns/relation.hpp"

namespace retort::compiled {

class Rows {
 public:
  Rows(Builder& code, Relation& relation, bool loses_rows)
      : code_(code), relation_(relation), loses_rows_(loses_rows) {}

  Relation& relation() const { return relation_; }
  bool loses_rows() const { return loses_rows_; }
  Operand column(std::size_t column) const { return code_.global(*relation_.column_addresses[column]); }

  Operand load(std::size_t at, Operand row) { return code_.compute(Op::load64, column(at), row); }
  void store(std::size_t at, Operand row, Operand value) { code_.store(Op::store64, column(at), row, value); }
  /// For a settled row: goes to `target` if whether it has been removed is as given.
  void branch_if_removed(Operand row, bool removed, Label target);
  void remove(Operand row);
  void mark_dirty(Operand row);

  /// Each `append` needs room that was reserved for it.
  void reserve(Operand count, Label failure);
  /// `copies` is a small integer, and 1 unless the relation counts.
  void append(std::span<const Operand> cells, Operand copies = constant(Term::small(1)));
  /// A live row with these cells, in an eager relation.
  Operand find(std::span<const Operand> cells, Label none);
  /// Moves a waiting row to the end of those that have settled, and enters it in the hash indexes.
  /// Gives its new number.
  Operand settle(Operand row, Label failure);

  /// The number of the chain that holds the rows with these keys.
  Operand chain_of(const HashIndex& index, std::span<const Operand> keys);

 private:
  Builder& code_;
  Relation& relation_;
  bool loses_rows_;
};

}  // namespace retort::compiled
