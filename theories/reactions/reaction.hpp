// Finds the rules that take some elements from a multiset, pass the rest through, and test a condition:
//
//     f(labels..., {[p1, ..., pn | rest]}) -> {[e1, ..., em | rest]} <== conditions
//
// The result may also be a tuple with that multiset as one component. `rest` occurs nowhere else, except as
// the members `present`, `absent`, `erased` and `ensured` describe.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/language/program/program.hpp"

namespace retort {

/// Conditions `x == y` and `x == Constructor(...)`, also inside an `and`, are folded into the patterns, so a
/// variable may repeat. A pattern is a data term; it needs its theory to match only if it is not `is_plain`.
/// An expression may hold calls. In a reaction that was read from a rule, every variable occurs in `labels`,
/// `taken`, `kept` or `present`.
struct Reaction {
  /// `taken`, then `kept`, then `present`.
  std::vector<Term> patterns() const;
  /// How many copies of one element that pattern needs.
  std::uint64_t copies_for(std::size_t pattern) const {
    return pattern < copies.size() ? copies[pattern].as_small() : 1;
  }
  /// It does nothing but derive, and so applies only where something that it derives is absent.
  bool is_derivation() const {
    return !derived.empty() && taken.empty() && products.empty() && batches.empty();
  }

  const Rule* rule = nullptr;
  /// Their names. Variables are numbered afresh, so these are not the rule's numbers.
  std::vector<std::string> variables;
  /// Patterns for the arguments before the multiset.
  std::vector<Term> labels;

  /// Patterns, in the rule's order. One element never fills two of `taken` and `kept`.
  std::vector<Term> taken;
  std::vector<Term> kept;  ///< Given back unchanged, and so left out of `products`.
  /// From `rest == {[p | _]}`: patterns that any element may fill, also one that fills another pattern.
  std::vector<Term> present;

  /// Boolean expressions, to be evaluated in order: an earlier one may guard a later one's division. An
  /// equation whose left side is a variable that nothing before it binds is a *definition*: it gives the
  /// variable each value of its right side.
  std::vector<Term> conditions;
  /// From `absent(e, rest)`: expressions whose values are nowhere in the multiset. Tested after `conditions`.
  std::vector<Term> absent;

  // These three take effect in this order.
  /// From `erase(e, rest)`: expressions of whose values no copy is left.
  std::vector<Term> erased;
  /// From `{[e | erase(e, ...)]}`, which adds to a set: data terms of which exactly one copy is left.
  std::vector<Term> ensured;
  std::vector<Term> products;  ///< Expressions.

  /// The expressions for a tuple's other components.
  std::vector<Term> outputs;

  // These parts, and definitions, come only from a front end that builds a reaction itself.

  /// Empty, or a positive integer for each of `taken` and `kept`: see `copies_for`.
  std::vector<Term> copies;
  /// Each is an `Absence` of batch.hpp: no element may fit it before the firing.
  std::vector<Term> forbidden;
  /// Each is a `Batch`: products whose number depends on the match.
  std::vector<Term> batches;
  /// Each is a `Batch` of elements that are added only if they are absent once all else has happened.
  std::vector<Term> derived;
  /// These two are empty, or one expression for a number, with at most one value. See priorities.hpp.
  std::vector<Term> priority;
  std::vector<Term> rate;  ///< Only the stochastic schedule reads it. Any other runs as if there were none.

  // Such a front end may also give it formulas, which read the whole multiset. See
  // formulas/formula.hpp. Their quantifiers number their variables on from `variables`.
  std::vector<Term> guards;  ///< Tested in order, once the patterns are filled.
  std::vector<Term> effects;
};

/// The conjuncts of an `and`, from left to right.
std::vector<Term> conjuncts_of(Term condition);

/// Nothing if the rule has another shape.
std::optional<Reaction> as_reaction(const Program& program, const Rule& rule);

/// One for each of the function's rules, in their order; nothing if one of them has another shape, or the
/// function is tabled.
std::optional<std::vector<Reaction>> reactions_of(const Program& program, Symbol function);

}  // namespace retort
