// Operations on sets and multisets in about constant time for each element that they touch.
//
// A canonical collection is a sorted chain, in which everything takes linear time. Here a collection is such
// a term or a *handle*: a constant that no program declares, and that names a version of a hash table. Equal
// collections may have different handles, but an empty one is always its term. A long term that is asked
// about again and again gets a table too.
#pragma once

#include <span>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "engine/language/terms/store.hpp"
#include "theories/reactions/collections/operations.hpp"
#include "theories/reactions/collections/versions.hpp"

namespace retort {

/// For one thread. Elements are canonical values, of types whose only axioms are those of collections.
class Collections {
 public:
  explicit Collections(TermStore& terms) : terms_(terms) {}

  static bool is_handle(Term term) { return term.is_constant() && term.symbol().index() >= first_handle; }

  /// An operation on one collection ignores `second`.
  Term apply(CollectionOperation operation, Term first, Term second);
  /// The canonical collection for a handle, and any other term as it is.
  Term term_of(Term value, Poller poller = {});
  std::uint64_t size(Term collection);

  /// Every other handle is void afterwards.
  void keep_only(std::span<const Term> handles);
  /// As those of `Versions`.
  std::uint64_t weight() const { return versions_.weight() + chains_.size() + terms_by_version_.size(); }
  std::uint64_t work() const { return versions_.work() + walked_; }

  /// Past this weight, the owner should call `keep_only`.
  std::uint64_t limit = 0;
  bool is_full() const { return weight() > limit; }

 private:
  static constexpr std::uint32_t first_handle = 2 * Versions::capacity;

  /// What is known of a long term.
  struct Chain {
    std::uint64_t size = 0;
    std::uint32_t searches = 0;
    std::optional<Versions::Id> version;
  };

  static Term handle(Versions::Id version, bool is_set);
  static Versions::Id version_in(Term handle) { return (handle.symbol().index() - first_handle) / 2; }
  static bool is_set(Term collection);

  Chain& chain_for(Term term);
  Versions::Id version_for(Term collection);
  std::vector<Term> elements(Term collection);
  std::uint64_t count(Term element, Term collection);
  Term least(Term collection);
  Term insert(Term element, Term collection);
  Term remove(Term element, Term collection);
  Term sum(Term a, Term b);
  Term select(Term from, Term other, bool inside);
  Term difference(Term a, Term b);
  bool is_subset(Term a, Term b);

  TermStore& terms_;
  Versions versions_;
  absl::flat_hash_map<Term, Chain> chains_;
  absl::flat_hash_map<Versions::Id, Term> terms_by_version_;
  std::uint64_t walked_ = 0;  // Links of chains.
};

}  // namespace retort
