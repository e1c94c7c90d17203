// A ground planning task: numbered facts with counts, and the actions that change them.
// Grounding makes one; all ground search starts from one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace retort::planner {

using FactId = std::uint32_t;
using ActionId = std::uint32_t;
using Count = std::int64_t;
using Cost = std::int64_t;

/// The largest count and action cost that a task may state. Sums of them stay within 64 bits.
constexpr Count max_count = 1'000'000'000;
constexpr Cost max_action_cost = 1'000'000'000'000;

/// Some copies of a fact. Where a list names a fact twice, the counts add up.
struct Amount {
  FactId fact;
  Count count = 1;
};

/// The effects happen in the order `takes`, `clears`, `gives`, `sets`. A YAML action has the first four
/// lists. A PDDL action has `needs` (each fact once), `forbids`, `clears` and `sets`.
struct GroundAction {
  std::vector<Amount> needs;    ///< Must be there beside what is taken, and is not used up.
  std::vector<FactId> forbids;  ///< Must be absent before anything is taken.
  std::vector<Amount> takes;
  std::vector<Amount> gives;
  std::vector<FactId> clears;  ///< The count becomes 0.
  std::vector<FactId> sets;    ///< The count becomes 1 if it is 0.
  Cost cost = 1;               ///< Zero is allowed.
};

struct GroundGoal {
  std::vector<Amount> contains;
  std::vector<FactId> absent;
  bool exact = false;  ///< The situation holds nothing beyond `contains`.
};

/// A fact as the user wrote it, with predicates and objects numbered in any way.
struct Atom {
  std::uint32_t predicate;
  std::vector<std::uint32_t> arguments;
};

struct Task {
  std::size_t facts = 0;
  /// One for each fact, or none at all. They only suggest which facts may exclude each other, but
  /// search is much faster for it.
  std::vector<Atom> atoms;
  std::vector<GroundAction> actions;
  std::vector<Amount> initial;
  GroundGoal goal;
};

struct Plan {
  std::vector<ActionId> steps;
  Cost cost = 0;
};

}  // namespace retort::planner
