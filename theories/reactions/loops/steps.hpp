// From the call of a step function, or a recursive rule, to the reactions that it stands for.
#pragma once

#include <optional>
#include <vector>

#include "engine/base/limits/budget.hpp"
#include "theories/reactions/loops/clause.hpp"
#include "theories/reactions/reaction.hpp"

namespace retort::loops {

/// One way to take a step. The labels of its reactions stand for the loop's parameters, apart from the state.
struct Step {
  /// Nothing if the result is no multiset of products and the rest, as in a function that only tests.
  std::optional<Reaction> reaction;
  Reaction trigger;  ///< The same patterns and conditions, with nothing given back.
  bool is_total;     ///< The result calls no function that might have no value.
  /// A constructor around the multiset, as in `Graph(edges)`.
  std::optional<Symbol> wrapper;
  /// A depth-first search tries a lesser rank first. Among equal ones, only the choice of elements decides.
  std::size_t rank = 0;
  std::string function;  ///< That has the rule.

  /// Whether the two have a value on just the same multisets.
  bool applies_as(const Step& other) const;
};

/// Appends the steps of a clause whose body is the new state, or a call that leads to it. Ranks go on from
/// the last. Throws `NearMiss`.
void add_steps(const Unfolder& unfolder, const Clause& clause, const Budget& budget,
               std::vector<Step>& steps);

}  // namespace retort::loops
