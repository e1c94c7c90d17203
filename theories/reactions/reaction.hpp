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
/// An expression may hold calls. Every variable occurs in `labels`, `taken`, `kept` or `present`.
struct Reaction {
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

  /// Boolean expressions, to be evaluated in order: an earlier one may guard a later one's division.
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

  // A front end that builds a reaction itself may give it formulas, which read the whole multiset. See
  // formulas/formula.hpp. Their quantifiers number their variables on from `variables`.
  std::vector<Term> guards;  ///< Tested in order, once the patterns are filled.
  std::vector<Term> effects;
};

/// Nothing if the rule has another shape.
std::optional<Reaction> as_reaction(const Program& program, const Rule& rule);

/// One for each of the function's rules, in their order; nothing if one of them has another shape, or the
/// function is tabled.
std::optional<std::vector<Reaction>> reactions_of(const Program& program, Symbol function);

}  // namespace retort
