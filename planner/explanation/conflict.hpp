// Explains an unsolvable problem by a small set of its goals that cannot hold together. Ever shorter runs of
// goals are left out, as in delta debugging (Zeller and Hildebrandt, 2002). A set is named only if a search
// has shown it to be unsolvable.
#pragma once

#include <functional>
#include <span>

#include "engine/base/context.hpp"
#include "planner/lifted/problem.hpp"
#include "planner/search/ground_search.hpp"
#include "theories/reactions/formulas/interpreter.hpp"

namespace retort::planner {

/// Searches for another goal, within the limits of the context that it is given.
using GoalSearch = std::function<SearchStatus(const Objective& goal, Context& context)>;

struct ConflictAllowance {
  std::uint64_t steps;  ///< For all searches together.
  std::uint64_t searches;
};

/// The problem's goal is known to be unsolvable. A stopped budget only makes the set larger.
Diagnostic find_conflict(const Problem& problem, const GoalSearch& search, ConflictAllowance allowance,
                         Budget& budget);

Diagnostic describe_conflict(const Problem& problem, const Objective& conflict);

/// "breaks the constraint on line 7, which needs ...", of the interpreter's situation.
std::string describe_breach(const Problem& problem, const Requirement& constraint,
                            formulas::Interpreter& interpreter);
/// For an exact goal whose facts can be reached, but not without others.
Diagnostic describe_leftovers(const Problem& problem);

}  // namespace retort::planner
