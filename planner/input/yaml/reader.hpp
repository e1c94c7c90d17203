// Reads a planning problem in YAML, with the domain that it names.
#pragma once

#include "engine/base/context.hpp"
#include "engine/base/yaml/yaml.hpp"
#include "engine/tables/reading/input.hpp"
#include "planner/input/description.hpp"

namespace retort::planner {

/// What the command line changes in a problem.
struct Overrides {
  std::vector<std::string> settings;  ///< Each is `name=value`.
  std::vector<std::string> inputs;    ///< Each is `predicate=FILE`.
  tables::Header header = tables::Header::detect;
};

Description read_yaml_problem(const yaml::Node& problem, const Source& file, const Overrides& overrides,
                              Context& context);

/// The names of the parameters of the problem and its domain.
std::vector<std::string> parameters_of(const yaml::Node& problem, const Source& file, Context& context);

/// Whether the file has actions but no situation, and so is there for problems to name as their `domain`.
bool is_yaml_domain(const yaml::Node& root);
/// A domain alone, for checking.
Description read_yaml_domain(const yaml::Node& domain, Context& context);

}  // namespace retort::planner
