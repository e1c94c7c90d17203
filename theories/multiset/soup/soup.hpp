// A ground multiset that reactions change in place: counted elements, and the indexes that joins ask for.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "theories/multiset/contents/contents.hpp"
#include "theories/multiset/soup/soup_index.hpp"

namespace retort {

/// Elements are canonical values. Several threads may read a soup that none changes.
class Soup {
 public:
  Soup();

  SoupSlot add(Term element, std::uint64_t copies = 1);
  /// The slot holds at least that many copies.
  void remove(SoupSlot slot, std::uint64_t copies = 1);
  /// Removes every copy, if there is any.
  void erase(Term element);
  /// Keeps the indexes, so that loading one state after another is cheap.
  void clear();
  /// Makes room for that many different elements.
  void reserve(std::size_t elements);

  /// The number of elements, repeats included.
  std::uint64_t size() const { return size_; }
  /// `no_slot` if the element is absent.
  SoupSlot find(Term element) const;
  bool contains(Term element) const { return find(element) != no_slot; }
  /// A slot that is not in use has a count of 0.
  const Counted& operator[](SoupSlot slot) const { return slots_[slot]; }
  /// Oldest first.
  std::vector<Counted> elements() const;

  /// Built when first asked for, and from then on kept up to date, at the same address.
  const SoupIndex& index(Term skeleton, Poller poller = {});
  /// Has every element in its bucket 0.
  const SoupIndex& everything() const { return *indexes_.front(); }

 private:
  std::vector<Counted> slots_;
  std::vector<SoupSlot> free_slots_;
  absl::flat_hash_map<Term, SoupSlot> places_;
  std::vector<std::unique_ptr<SoupIndex>> indexes_;
  std::uint64_t size_ = 0;
};

}  // namespace retort
