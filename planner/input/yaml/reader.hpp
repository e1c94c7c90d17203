// Reads a planning problem in YAML, with the domain that it names.
#pragma once

#include "engine/base/context.hpp"
#include "engine/base/yaml/yaml.hpp"
#include "planner/input/description.hpp"

namespace retort::planner {

Description read_yaml_problem(const yaml::Node& problem, const Source& file, Context& context);

/// Whether the file has actions but no situation, and so is there for problems to name as their `domain`.
bool is_yaml_domain(const yaml::Node& root);
/// A domain alone, for checking.
Description read_yaml_domain(const yaml::Node& domain, Context& context);

}  // namespace retort::planner
