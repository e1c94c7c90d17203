// What the multiset and set theories share: chains `cons(element, rest)` whose order does not count.
#pragma once

#include <optional>
#include <vector>

#include "engine/language/program/theory.hpp"
#include "engine/narrowing/machine/machine.hpp"

namespace retort {

/// A type whose constructors are one constant and one `cons(element, rest)`.
struct ChainShape {
  Symbol nil;
  Symbol cons;
};
std::optional<ChainShape> chain_shape_of(const Program& program, const Datatype& datatype);

/// Whether the axiom is `cons(x, cons(y, r)) ~ cons(y, cons(x, r))`, up to the names of its variables.
bool swaps_neighbours(const Axiom& axiom, Symbol cons);

/// The evaluated part of a collection on the machine's heap.
struct Spine {
  std::vector<Term> elements;
  Term tail;
};

class CollectionTheory : public Theory {
 public:
  CollectionTheory(const Program& program, ChainShape shape) : program_(program), shape_(shape) {}

  bool is_collection() const final { return true; }
  bool can_shrink() const final { return false; }
  std::vector<Term> parts(Term term, Poller& poller) const final;
  void join(Machine& machine, Term a, Term b) const override;
  void join_cycle(Machine& machine, Term variable, Term value, bool rigid) const final;

  Symbol cons() const { return shape_.cons; }
  Term nil() const { return Term::constant(shape_.nil); }
  Spine spine_of(const Machine& machine, Term collection, std::size_t most = SIZE_MAX) const;
  Term build(Machine& machine, std::span<const Term> elements, Term tail) const;

  /// Solves `a == b`, where each tail is the constant or an unbound variable.
  virtual void unify(Machine& machine, Spine a, Spine b) const = 0;
  /// Whether a collection that starts with `length` elements, the last of which is `latest`, is known to
  /// differ from the `closed` one. This is what lets an endless collection fail to equal a finite one.
  virtual bool outgrows(Machine& machine, std::size_t length, Term latest, Term closed,
                        std::size_t closed_length) const = 0;

 protected:
  /// Sorts the `parts` of `term`, whose last is the tail, into a chain; drops repeats if `unique`.
  Term sorted_chain(Term term, std::span<Term> parts, bool unique, Poller& poller) const;

 private:
  const Program& program_;
  ChainShape shape_;
};

/// Takes from both lists the elements that are the same data term, pair by pair, and returns one of each
/// pair.
std::vector<Term> take_common(Machine& machine, std::vector<Term>& a, std::vector<Term>& b);

}  // namespace retort
