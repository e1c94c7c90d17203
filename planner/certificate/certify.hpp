// Writes a plan as a proof, in a .cbpv file.
#pragma once

#include <string>

#include "engine/base/context.hpp"
#include "planner/lifted/problem.hpp"

namespace retort::planner::certificate {

/// The file's text, which `verify` has accepted. Throws an input `Error` if no certificate can express the
/// problem.
const std::string& certify(const Problem& problem, const Solution& plan, Context& context);

}  // namespace retort::planner::certificate
