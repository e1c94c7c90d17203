// What a mutation strategy sees of a collection on the narrowing machine: one row of elements at a time.
#pragma once

#include <vector>

#include "theories/multiset/collection.hpp"

namespace retort {

/// A run of elements whose spine is evaluated. It is a record on the heap: these fields, and then either the
/// elements or nothing, if they are those of a tree.
class Row {
 public:
  enum Field : std::size_t { theory_field, hint_field, previous_field, tail_field, tree_field, fields };

  Row(const Machine& machine, Term record) : machine_(&machine), record_(record) {}

  bool exists() const { return record_ != cell::none; }
  Term record() const { return record_; }
  const CollectionTheory& theory() const {
    return *cell::pointer_of<const CollectionTheory>(field(theory_field));
  }
  Term hint() const { return field(hint_field); }
  Row previous() const { return {*machine_, field(previous_field)}; }
  Term tail() const { return field(tail_field); }

  /// Only a collection's last row can be a tree.
  bool is_tree() const { return machine_->arity(record_) == fields; }
  SortedTree tree() const { return {machine_->branch.heap, field(tree_field)}; }

  std::size_t size() const { return is_tree() ? tree().size() : machine_->arity(record_) - fields; }
  Term operator[](std::size_t position) const {
    return is_tree() ? tree()[position] : field(fields + position);
  }

 private:
  Term field(std::size_t which) const {
    return machine_->resolve(machine_->branch.heap[cell::offset_of(record_) + 1 + which]);
  }

  const Machine* machine_;
  Term record_;
};

class RowElements final : public Elements {
 public:
  RowElements(Machine& machine, Row row) : machine_(machine), row_(row), size_(row.size()) {}

  std::size_t size() const override { return size_; }
  std::optional<Term> value(std::size_t position) override;
  void swap(std::size_t position) override;
  std::size_t next_distinct(std::size_t from) override { return next(from, bytecode::wildcard); }
  std::size_t next_indexed(std::size_t from) override { return next(from, row_.hint()); }

  /// Where the element stood before the swaps.
  std::size_t origin(std::size_t position) const { return order_.empty() ? position : order_.at(position); }

 private:
  std::size_t next(std::size_t from, Term hint);
  std::size_t next_in_tree(std::size_t from, Term hint);
  bool differs(Term hint, Term element) const {
    return hint != bytecode::wildcard && machine_.compare_now(hint, element) == Machine::Likeness::different;
  }
  bool repeats(Term element, std::size_t position) const;

  Machine& machine_;
  Row row_;
  std::size_t size_;
  std::vector<std::size_t> order_;  // Empty until the first swap.
};

}  // namespace retort
