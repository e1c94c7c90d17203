// The check for each kind of file.
#pragma once

#include "cli/shell/invocation.hpp"
#include "engine/yaml/yaml.hpp"

namespace retort::cli {

/// Prints each function's type.
ExitCode check_acrwl(Invocation& invocation);
/// Prints the types that each reaction meets and makes.
ExitCode check_gamma(Invocation& invocation, const yaml::Node& root);
/// A planning problem or domain.
ExitCode check_planning_yaml(Invocation& invocation, const Source& file, const yaml::Node& root);
/// A domain, a problem, or both.
ExitCode check_pddl(Invocation& invocation);

}  // namespace retort::cli
