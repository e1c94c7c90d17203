// A ground multiset that reactions change in place: counted elements, and the indexes that joins ask for.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "engine/tables/contents.hpp"
#include "theories/reactions/store/store_index.hpp"

namespace retort {

/// Elements are canonical values. Several threads may read a store that none changes.
class CountedStore {
 public:
  CountedStore();

  StoreSlot add(Term element, std::uint64_t copies = 1);
  /// The slot holds at least that many copies.
  void remove(StoreSlot slot, std::uint64_t copies = 1);
  /// Removes every copy, if there is any.
  void erase(Term element);
  /// Keeps the indexes, so that loading one state after another is cheap.
  void clear();
  /// Makes room for that many different elements.
  void reserve(std::size_t elements);

  /// The number of elements, repeats included.
  std::uint64_t size() const { return size_; }
  /// `no_slot` if the element is absent.
  StoreSlot find(Term element) const;
  bool contains(Term element) const { return find(element) != no_slot; }
  /// A slot that is not in use has a count of 0.
  const Counted& operator[](StoreSlot slot) const { return slots_[slot]; }
  /// Oldest first.
  std::vector<Counted> elements() const;

  /// Built when first asked for, and from then on kept up to date, at the same address.
  const StoreIndex& index(Term skeleton, Poller poller = {});
  /// Has every element in its bucket 0.
  const StoreIndex& everything() const { return *indexes_.front(); }

 private:
  std::vector<Counted> slots_;
  std::vector<StoreSlot> free_slots_;
  absl::flat_hash_map<Term, StoreSlot> places_;
  std::vector<std::unique_ptr<StoreIndex>> indexes_;
  std::uint64_t size_ = 0;
};

}  // namespace retort
