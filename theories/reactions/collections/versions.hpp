// Persistent multisets on mutable hash tables, by rerooting (Baker's shallow binding).
//
// The versions that share a table form a tree. The table holds the elements of the root, and every other
// version says by which one element it differs from the next on the way there. To read a version, the path
// is reversed, which makes it the root. So a version that is only ever extended costs what a hash table does.
// Versions that are used in turn would walk the same path again and again: once the walks in a tree have cost
// as much as a copy of its table, the version in demand gets that copy.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "engine/base/containers/buffer.hpp"
#include "engine/language/terms/term.hpp"

namespace retort {

/// A version never changes its elements. One thread at a time may use this, even to read.
class Versions {
 public:
  using Id = std::uint32_t;
  /// Past this many, it throws `std::bad_alloc`.
  static constexpr Id capacity = 1U << 28;

  Id create(std::span<const Term> elements);
  /// With one more copy. If `as_set` and there is one already, the version itself.
  Id with(Id version, Term element, bool as_set);
  /// With one copy less, or else the version itself.
  Id without(Id version, Term element);

  std::uint32_t size(Id version) const { return versions_[version].size; }
  std::uint32_t count(Id version, Term element);
  Term least(Id version);
  /// In no particular order, repeats included.
  std::vector<Term> elements(Id version);

  /// Frees every version that these do not need.
  void keep_only(std::span<const Id> live);
  /// About how many pairs of words are in use, those of versions that nobody wants included.
  std::uint64_t weight() const { return weight_; }
  /// How many elements have been added, removed, copied or listed.
  std::uint64_t work() const { return work_; }

 private:
  static constexpr Term root_mark = Term::variable(0);
  static constexpr Id none = ~Id{0};

  /// The sizes tell whether it has one copy more or less of the element than the next.
  struct Version {
    Term element;
    Id next;  // Of a root, its table. Of a free version, another.
    std::uint32_t size;
  };
  struct Table {
    void add(Term element);
    void remove(Term element);
    void note_new(Term element);

    absl::flat_hash_map<Term, std::uint32_t> counts;
    /// Empty until the least is asked for. From then on it has every element, and some that are gone.
    std::vector<Term> heap;
    std::uint64_t walked = 0;  // Since it was last copied.
  };

  Table& table_of(Id version) {
    if (versions_[version].element != root_mark) reroot(version);
    return tables_[versions_[version].next];
  }
  void reroot(Id version);
  void step_back(Table& table, Id version) const;
  Id adopt(Table table);
  Id allocate();
  Id succeed(Id root, Id successor, Term element, std::uint32_t size);

  Buffer<Version> versions_;
  Id free_version_ = none;
  std::vector<Table> tables_;
  std::vector<Id> free_tables_;
  std::vector<Id> path_;
  std::uint64_t weight_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace retort
