// The problem that a command's operands name.
#pragma once

#include "cli/shell/invocation.hpp"
#include "planner/load.hpp"

namespace retort::cli {

/// A limit need not wait for the reading to end. Warnings are reported before any result.
inline planner::Problem read_problem(Invocation& invocation) {
  planner::Problem problem = invocation.abandonably(
      [&] { return planner::load_problem(invocation.arguments.operands, invocation.context); });
  invocation.report_warnings();
  return problem;
}

}  // namespace retort::cli
