// The problem that a command's operands name.
#pragma once

#include "cli/shell/invocation.hpp"
#include "cli/shell/table_header.hpp"
#include "planner/load.hpp"

namespace retort::cli {

/// The options that change a YAML problem.
inline std::vector<Option> with_problem_options(std::vector<Option> options) {
  options.push_back({"--set", "NAME=VALUE", "Give a parameter another value", true});
  options.push_back({"--input", "NAME=FILE", "Take the facts of this name from another table", true});
  options.push_back({"--header", "", "The tables start with a header row (default: unless it has a number)"});
  options.push_back({"--no-header", "", "The tables have no header row"});
  return options;
}

inline planner::Overrides overrides_of(const Arguments& arguments) {
  return {arguments.texts("--set"), arguments.texts("--input"), header_of(arguments)};
}

/// A limit need not wait for the reading to end. Warnings are reported before any result.
inline planner::Problem read_problem(Invocation& invocation) {
  planner::Problem problem = invocation.abandonably([&] {
    return planner::load_problem(invocation.arguments.operands, invocation.context,
                                 overrides_of(invocation.arguments));
  });
  invocation.report_warnings();
  return problem;
}

}  // namespace retort::cli
