// Reactions with priorities: a firing happens only if none with a lesser priority could.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/base/limits/budget.hpp"
#include "theories/reactions/reaction.hpp"

namespace retort {

/// Either all the reactions of a stage have one or none has, and all are of one type.
inline bool has_priorities(std::span<const Reaction> reactions) {
  return !reactions.empty() && !reactions.front().priority.empty();
}

/// The priority, if it is a number. That of a reaction without one is 0.
std::optional<Term> fixed_priority(const Reaction& reaction);

/// The *leader*: the first of the reaction's patterns that settles its priority alone. Its elements can be
/// kept in a heap.
std::optional<std::size_t> leader_of(const Program& program, const Reaction& reaction);

struct Summand {
  std::optional<Term> value;
  bool is_subtracted = false;

  bool operator==(const Summand&) const = default;
};

/// A priority that is a sum with at most one term for each pattern, and the conditions that do not stand in
/// the way of seeking its least value among the least of each.
struct PrioritySum {
  std::vector<Summand> summands;           ///< By pattern.
  std::vector<std::vector<Term>> filters;  ///< By pattern: the conditions on it alone.
  /// Inequalities that still hold when any pattern takes an element of a lesser summand, as `bid >= ask` does
  /// under the priority `ask - bid`.
  std::vector<Term> monotone_conditions;
  bool has_other_tests = false;
};

/// Only if there is no leader, and the patterns are few, but two at least, and share no variable.
std::optional<PrioritySum> priority_sum_of(const Program& program, const Reaction& reaction);

struct Stratum {
  std::vector<Reaction> reactions;   ///< Without their priorities, if those are all the same.
  std::vector<std::size_t> origins;  ///< Their places in the stage.
};

/// Cuts a stage where no reaction of a greater priority can enable one of a lesser. Those are then done once
/// they are stable, so running the strata one after another allows the very runs that the stage does.
std::vector<Stratum> strata_of(std::span<const Reaction> reactions, const Budget& budget);

}  // namespace retort
