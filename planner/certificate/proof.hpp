// The part of a certificate that is checked: the plan as a term. Nothing here is trusted.
#pragma once

#include <span>
#include <string>

#include "engine/base/limits/budget.hpp"
#include "planner/certificate/claim.hpp"

namespace retort::planner::certificate {

/// The declarations that follow the claim's statement. Each step is the place of one of the claim's actions.
std::string write_proof(const Claim& claim, std::span<const std::size_t> steps, const Budget& budget);

}  // namespace retort::planner::certificate
