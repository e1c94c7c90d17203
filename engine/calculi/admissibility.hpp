// What every step of a calculus must preserve.
#pragma once

#include <optional>
#include <string_view>

#include "engine/calculi/goal.hpp"

namespace retort::calculi {

/// The first condition of Definition 6.1 that the goal breaks, if any. Well-typedness covers the user's goal
/// under the bindings made so far, as Theorem 7.13 promises.
std::optional<std::string_view> broken_condition(const Program& program, const Goal& initial,
                                                 const AdmissibleGoal& goal);

}  // namespace retort::calculi
