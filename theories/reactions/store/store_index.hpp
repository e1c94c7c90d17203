// Finds a store's elements by their constructors and some of their arguments.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "engine/language/terms/term.hpp"

namespace retort {

/// Where a store keeps all the copies of one element. It is used again once they are gone.
using StoreSlot = std::uint32_t;
constexpr StoreSlot no_slot = UINT32_MAX;

/// Computes a further part of an index's key.
struct KeyFunction {
  explicit KeyFunction(Term what) : name(what) {}
  virtual ~KeyFunction() = default;

  /// Nothing for an element that cannot react.
  virtual std::optional<Term> operator()(Term element) = 0;

  const Term name;  ///< Functions with one name are the same.
  /// It has failed on some element, which the index therefore lacks. So the index is of no more use.
  bool has_failed = false;
};

/// A *skeleton* is a plain data term with holes. The elements that fit it are put in buckets by a hash of
/// what stands in their `key_hole`s, so a bucket may, very rarely, hold elements that differ there.
class StoreIndex {
 public:
  static constexpr Term key_hole = Term::variable(0);
  static constexpr Term free_hole = Term::variable(1);

  /// A linked list, oldest first: old partners are the likeliest to be stable, and to remove a newcomer.
  struct Bucket {
    StoreSlot first = no_slot;
    StoreSlot last = no_slot;
    std::uint32_t size = 0;
  };

  explicit StoreIndex(Term skeleton, std::unique_ptr<KeyFunction> function = {})
      : skeleton_(skeleton), function_(std::move(function)) {}

  Term skeleton() const { return skeleton_; }
  const KeyFunction* function() const { return function_.get(); }
  /// A key starts as 0, and is extended by what stands in each key hole, from left to right, and
  /// then by the value of the function.
  static std::uint64_t extend(std::uint64_t key, Term cell) {
    return Term::mix(Term::mix(key + 1) ^ cell.word());
  }
  /// Nothing if the element does not fit the skeleton.
  std::optional<std::uint64_t> key_of(Term element) const;
  /// The whole key of an element that is in the store.
  std::optional<std::uint64_t> key_at(StoreSlot slot, Term element) const {
    return function_ ? computed_[slot] : key_of(element);
  }

  Bucket bucket(std::uint64_t key) const {
    const auto found = buckets_.find(key);
    return found == buckets_.end() ? Bucket() : found->second;
  }
  StoreSlot after(StoreSlot slot) const { return links_[slot].next; }

  /// Both ignore an element that does not fit.
  void insert(StoreSlot slot, Term element);
  void remove(StoreSlot slot, Term element);
  void clear() { buckets_.clear(); }

 private:
  struct Links {
    StoreSlot previous;
    StoreSlot next;
  };

  Term skeleton_;
  std::unique_ptr<KeyFunction> function_;
  std::vector<std::optional<std::uint64_t>> computed_;  // By slot, if there is a function.
  absl::flat_hash_map<std::uint64_t, Bucket> buckets_;
  std::vector<Links> links_;
};

}  // namespace retort
