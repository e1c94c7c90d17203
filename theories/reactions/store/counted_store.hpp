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

  /// Throws a runtime `Error` if the count would not fit in 63 bits.
  StoreSlot add(Term element, std::uint64_t copies = 1);
  /// The slot holds at least that many copies.
  void remove(StoreSlot slot, std::uint64_t copies = 1);
  /// Removes every copy, if there is any.
  void erase(Term element);
  /// Keeps the indexes, so that loading one state after another is cheap.
  void clear();
  /// Makes room for that many different elements.
  void reserve(std::size_t elements);

  /// The number of elements, repeats included; at most the largest count.
  std::uint64_t size() const { return std::min<Total>(size_, Term::largest_small); }
  /// Differs after any change.
  std::uint64_t version() const { return version_; }
  std::uint64_t count(Term element) const {
    const StoreSlot slot = find(element);
    return slot == no_slot ? 0 : slots_[slot].count;
  }
  /// `no_slot` if the element is absent.
  StoreSlot find(Term element) const;
  bool contains(Term element) const { return find(element) != no_slot; }
  /// A slot that is not in use has a count of 0.
  const Counted& operator[](StoreSlot slot) const { return slots_[slot]; }
  /// Oldest first.
  std::vector<Counted> elements() const;

  /// Built when first asked for, and from then on kept up to date, at the same address.
  const StoreIndex& index(Term skeleton, Poller poller = {}, std::unique_ptr<KeyFunction> function = {});
  /// Has every element in its bucket 0.
  const StoreIndex& everything() const { return *indexes_.front(); }

 private:
  using Total = __uint128_t;

  std::vector<Counted> slots_;
  std::vector<StoreSlot> free_slots_;
  absl::flat_hash_map<Term, StoreSlot> places_;
  std::vector<std::unique_ptr<StoreIndex>> indexes_;
  Total size_ = 0;
  std::uint64_t version_ = 0;
};

}  // namespace retort
