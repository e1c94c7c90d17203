// The choice of an element, which the mutation strategy makes in place of blind mutations.
#pragma once

#include <optional>
#include <vector>

#include "engine/calculi/step.hpp"

namespace retort::calculi {

/// The derived steps that between them keep every solution of a statement between two multisets or two sets;
/// none if it has no solution. Nothing at all if the statement is left to the paper's mutation rules.
std::optional<std::vector<Move>> picks(const AdmissibleGoal& goal, std::uint32_t place, const Roles& roles,
                                       Setting& setting);

}  // namespace retort::calculi
