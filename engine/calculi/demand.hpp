// What a call's arguments say about its rules: which have a chance, and what all of those need evaluated.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/calculi/step.hpp"

namespace retort::calculi {

/// The defining rules or linear axioms that have the expression's head, less those whose patterns must come
/// to Conflict with its arguments.
std::vector<const Rule*> viable_rules(Term expression, std::span<const Rule> rules, Setting& setting);

/// The place of a suspension that can be worked on, and that must be evaluated whichever rule the call takes.
/// If that one needs another in turn, the innermost.
std::optional<std::uint32_t> needed_suspension(Term call, const AdmissibleGoal& goal, const Roles& roles,
                                               Setting& setting);

}  // namespace retort::calculi
