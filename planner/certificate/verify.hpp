// Checks a certificate against a problem, without trusting whatever wrote it.
#pragma once

#include "engine/base/context.hpp"
#include "planner/lifted/problem.hpp"

namespace retort::planner::certificate {

/// Returns only if the file assumes just what the problem says, and the kernel accepts its proof that the
/// goal can be reached. Otherwise throws a `dependent::Rejection`, or an input `Error` for bad syntax.
void verify(const Problem& problem, const Source& certificate, Context& context);

}  // namespace retort::planner::certificate
