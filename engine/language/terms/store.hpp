// Hash-consing (Goto, 1974): each term is stored once, and never moves or changes, so equal terms are equal
// words.
#pragma once

#include <initializer_list>
#include <memory>
#include <span>
#include <string_view>

#include "engine/base/limits/poller.hpp"
#include "engine/language/terms/term.hpp"

namespace retort {

/// Any thread may make terms, and finding one that exists takes no lock. Terms last as long as the store,
/// apart from those that a `TermCollector` reclaims.
class TermStore {
 public:
  TermStore();
  ~TermStore();

  /// The term as written: no axiom is applied. See engine/language/program/canonical.hpp.
  Term make(Symbol head, std::span<const Term> arguments);
  Term make(Symbol head, std::initializer_list<Term> arguments) { return make(head, std::span(arguments)); }
  /// `cons(items[0], cons(items[1], ... tail))`.
  Term chain(Symbol cons, std::span<const Term> items, Term tail, Poller poller = {});
  Term list(std::span<const Term> items, Poller poller = {}) {
    return chain(builtin::cons, items, Term::constant(builtin::nil), poller);
  }

  Term integer(std::int64_t n);
  /// From a magnitude, least significant limb first. engine/language/terms/integer.hpp converts from GMP and
  /// text.
  Term integer(bool negative, std::span<const std::uint64_t> limbs);
  Term real(double x);
  Term string(std::string_view text);

 private:
  friend class TermCollector;
  friend class TermStoreUser;
  struct Shard;
  struct Lifetimes;
  Term intern(Term::Node head, const void* payload, std::size_t bytes);

  std::unique_ptr<Shard[]> shards_;
  std::unique_ptr<Lifetimes> lifetimes_;
};

}  // namespace retort
