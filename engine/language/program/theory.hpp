// What the engine asks of the equations that a type's constructors obey.
#pragma once

#include <span>
#include <vector>

#include "engine/base/limits/poller.hpp"
#include "engine/language/terms/term.hpp"

namespace retort {

class Machine;

/// One for each type with axioms, shared among threads. It is asked only about algebraic constructors.
class Theory {
 public:
  virtual ~Theory() = default;

  /// Whether the type is a chain `cons(element, rest)` that ends in a constant, its elements in no order.
  virtual bool is_collection() const = 0;
  /// Of a collection: whether a repeated element counts once.
  virtual bool is_idempotent() const { return false; }
  /// Whether a term can equal one of its own proper parts, as `Wrap(Base) ~ Base` lets it.
  virtual bool can_shrink() const = 0;
  /// Whether the constructor is that, and in no other axiom. `expose` then evaluates its hint.
  virtual bool is_associative_and_commutative(Symbol /*constructor*/) const { return false; }

  /// The subterms that must be canonical before `assemble` is called.
  virtual std::vector<Term> parts(Term term, Poller& poller) const = 0;
  /// The canonical form of `term`, given those of its parts.
  virtual Term assemble(Term term, std::span<Term> parts, Poller& poller) const = 0;
  /// False if the term's class was too large to search, so that an equal term may have another canonical
  /// form.
  virtual bool is_decided(Term /*canonical_term*/, Poller& /*poller*/) const { return true; }

  /// Drops whatever terms it has remembered, which may be about to be reclaimed. No other thread is using it.
  virtual void forget_terms() const {}

  // The rest are steps of the narrowing machine. The values that they get are in head normal form.

  /// Gives, one choice after another, each form of `value` that has the constructor `head` on top. `value`
  /// may be unbound. `hint` is what the first argument will have to equal, with variables for unknown parts.
  virtual void expose(Machine& machine, Term value, Symbol head, Term hint) const = 0;
  /// Solves `a == b`, where both have an algebraic constructor on top.
  virtual void join(Machine& machine, Term a, Term b) const = 0;
  /// Solves `variable == value`, where the variable occurs in the data term `value`. If `rigid`, it is under
  /// no constructor whose theory can shrink.
  virtual void join_cycle(Machine& machine, Term variable, Term value, bool rigid) const = 0;
};

}  // namespace retort
